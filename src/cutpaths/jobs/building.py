"""From files of reads or genomes to their compacted de Bruijn graph."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Literal

import numpy as np

from cutpaths.assembly.debruijn import molecules as whole
from cutpaths.assembly.debruijn.buckets import Buckets
from cutpaths.assembly.debruijn.compaction import compact
from cutpaths.assembly.debruijn.counting import count_kmers, find_valley
from cutpaths.assembly.debruijn.kmers import LONGEST_K, Shape, encode
from cutpaths.assembly.graphs.graph import AssemblyGraph
from cutpaths.assembly.graphs.links import distinct, links_by_overlap
from cutpaths.assembly.graphs.stranded import Segments
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.base.arrays import Flags, Ints, Words, batches, flags, ranges, require_size
from cutpaths.base.choices import SEQUENCE_FORMATS
from cutpaths.base.errors import InputError, counted, require_choice
from cutpaths.base.progress import stage
from cutpaths.base.text import Text
from cutpaths.formats.reads.sequences import sequence_batches
from cutpaths.formats.recognition import recognise
from cutpaths.formats.streams.source import File, Source

_DEFAULT_MEMORY = 1500 << 20
_PROGRAM_BYTES = 250 << 20
_MOST_THREADS = 8
_CHUNK_KMERS = 1 << 20


def build_graph(
    files: File | Iterable[File],
    k: int = 31,
    *,
    min_count: int | Literal["auto"] | None = None,
    molecules: Literal["circular", "linear"] | None = None,
    threads: int | None = None,
    memory: int | None = None,
) -> AssemblyGraph:
    """The compacted, two-stranded, node-centric de Bruijn graph of FASTA and FASTQ files.

    Parameters
    ----------
    files : a path, "-" or binary stream, or several
    k : int
        Odd, from 3 to 63. A letter other than ACGT breaks k-mers.
    min_count : int or "auto", optional
        Keep the k-mers seen this often. "auto" takes the valley of their
        histogram, and is the default if there is FASTQ; otherwise 1 is.
    molecules : {"circular", "linear"}, optional
        Declares each FASTA record a whole molecule of this shape. The graph then knows
        where molecules end, and splits its unitigs there.
    threads : int, optional
        By default every core, up to 8.
    memory : int, optional
        A budget in bytes, past which k-mers wait in a scratch file. The kept
        k-mers must fit in memory. Neither this nor `threads` changes the graph.

    Examples
    --------
    >>> import io
    >>> graph = build_graph(io.BytesIO(b">genome\\nAACCAGAT\\n"), k=5)
    >>> graph, graph.sequence("1+")
    (<AssemblyGraph of 1 segments and 0 links>, 'AACCAGAT')
    """
    if not (3 <= k <= LONGEST_K and k % 2):
        raise InputError(
            f"k must be odd and from 3 to {LONGEST_K}, not {k}; "
            "for another k, give 'cutpaths contigs' the unitigs of BCALM2 or GGCAT"
        )
    if min_count not in (None, "auto") and not (isinstance(min_count, int) and min_count > 0):
        raise InputError(f"the minimum count must be at least 1, or auto, not {min_count!r}")
    if molecules is not None:
        require_choice("molecules", molecules, ("circular", "linear"))
    if threads is not None and not 0 < threads <= 1024:
        raise InputError(f"the number of threads must be from 1 to 1024, not {threads}")
    threads = threads or min(_MOST_THREADS, _core_count())
    memory = _DEFAULT_MEMORY if memory is None else memory
    single = isinstance(files, str | os.PathLike) or hasattr(files, "read")
    reader = _Reader([files] if single else list(files), k, molecules)  # type: ignore[arg-type, list-item]
    shape, spare = Shape.of(k), max(0, memory - _PROGRAM_BYTES)

    with ThreadPoolExecutor(threads) as pool:
        with Buckets(shape.width, spare // 2) as buckets:
            pending: deque[Future[None]] = deque()
            for chunk in reader.chunks():
                pending.append(pool.submit(lambda text: buckets.add(encode(text, shape)), chunk))
                if len(pending) > threads:
                    pending.popleft().result()
            for future in pending:
                future.result()
            stage("counting k-mers")
            least = min_count or ("auto" if reader.has_reads else 1)
            kmers, counts, notes = _solid_kmers(buckets, shape, least, pool)
        if not molecules and not reader.has_reads:
            notes.append(
                "for whole genomes say --circular or --linear; for reads, --min-count auto"
            )
        needed = len(kmers) * (16 * shape.width + 16)
        if needed > spare:
            size = (needed + _PROGRAM_BYTES) >> 20
            notes.append(f"the kept k-mers need about {size:,}M, which is past the memory budget")
        stage(f"compacting {counted(len(kmers), 'k-mer')}")
        last_kmers = Text.of(sorted(reader.last_kmers))
        sequences, depths = compact(
            kmers, counts, last_kmers, shape, max(0, spare - needed) // 2, pool
        )

    strands = both_strands(sequences)
    names = Text.of_numbers(np.arange(1, len(sequences) + 1))
    segments = Segments(
        names, sequences.lengths, depths.round(2), strands, _ends(strands, last_kmers, k)
    )
    return AssemblyGraph(segments, distinct(links_by_overlap(strands, k - 1), None)[0], notes)


class _Reader:
    """Reads the files in turn, and remembers what the graph must know about them."""

    def __init__(self, files: list[File | Source], k: int, molecules: str | None) -> None:
        self._files, self._k, self._molecules = files, k, molecules
        self.has_reads = False
        self.last_kmers: set[str] = set()
        for file in files:
            if isinstance(file, str | os.PathLike) and file != "-":
                os.stat(file)  # a missing last file should not cost the reading of the others

    def chunks(self) -> Iterator[Text]:
        """Pieces of sequence with each k-mer once, about `_CHUNK_KMERS` k-mers at a time."""
        k, total = self._k, 0
        for file in self._files:
            source = file if isinstance(file, Source) else Source(file)
            format = recognise(source)
            format = "fasta" if format in ("unitigs", "fastg") else format
            if format not in SEQUENCE_FORMATS:
                raise source.error(1, "expected FASTA or FASTQ, whose records start with > or @")
            if format == "fastq" and self._molecules:
                cause = f"these are reads, but --{self._molecules} says each is a whole molecule"
                raise source.error(
                    None, cause + "; leave it out, as reads close circles themselves"
                )
            self.has_reads |= format == "fastq"
            for records in sequence_batches(source, format):
                total += int(records.lengths.sum())
                stage(f"reading {source.name}: {total:,} bases so far")
                if self._molecules:
                    self.last_kmers.update(
                        whole.last_kmers(records, k, self._molecules == "circular")
                    )
                if self._molecules == "circular":
                    records = whole.wrapped(records, k - 1)
                counts = -((k - 1 - records.lengths) // _CHUNK_KMERS).clip(max=0)
                pieces = records.take(np.repeat(np.arange(len(records)), counts))
                pieces = pieces.cut(ranges(np.zeros_like(counts), counts) * _CHUNK_KMERS)
                pieces = pieces.cut(0, (pieces.lengths - _CHUNK_KMERS - k + 1).clip(0))
                yield from map(pieces.take, batches(pieces.lengths, _CHUNK_KMERS))


def _solid_kmers(
    buckets: Buckets, shape: Shape, least: int | str, pool: Executor
) -> tuple[Words, Ints, list[str]]:
    """The k-mers to keep, their counts, and a note on the choice."""
    kmers, counts, histogram = count_kmers(
        buckets, shape.width, 2 if isinstance(least, str) else least, pool
    )
    why = ""
    if isinstance(least, str) and (found := find_valley(histogram)):
        least, why = found[0], f", the valley of their histogram (its peak is at {found[1]})"
        kmers, counts = kmers[counts >= least], counts[counts >= least]
    elif isinstance(least, str):
        least, why = (
            1,
            "; their histogram has no valley, so errors stay in unless --min-count is given",
        )
        kmers, counts, _ = count_kmers(buckets, shape.width, 1, pool)
    if not len(kmers):
        times = f" {least} times" if histogram.any() else ""
        raise InputError(f"the input has no run of k = {shape.k} bases A, C, G or T{times}")
    require_size(len(kmers), "k-mers")
    kept = f"kept {len(kmers):,} of {histogram.sum():,} distinct {shape.k}-mers"
    return kmers, counts, [f"{kept} at minimum count {least}{why}"]


def _ends(strands: Text, last_kmers: Text, k: int) -> Flags:
    """Whether each node ends with one of `last_kmers`."""
    if not len(last_kmers):
        return flags(len(strands))
    data = np.append(last_kmers.to_bytes(), strands.cut(strands.lengths - k).to_bytes())
    kmers = Text.packed(data, np.arange(0, len(data) + 1, k))
    return kmers.first_equal()[len(last_kmers) :] < len(last_kmers)


def _core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

"""From batches of sequences to their unitigs, on several threads and within a budget."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from concurrent.futures import Executor, Future
from contextlib import ExitStack

import numpy as np

from cutpaths.assembly.debruijn.buckets import Buckets
from cutpaths.assembly.debruijn.compaction import compact
from cutpaths.assembly.debruijn.counting import Counter, find_valley
from cutpaths.assembly.debruijn.kmers import LONGEST_K, Shape
from cutpaths.assembly.debruijn.runs import runs_of
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.assembly.graphs.links import Links
from cutpaths.assembly.graphs.stranded import Segments
from cutpaths.base.arrays import Flags, Ints, Longs, Words, batches, flags, ranges, require_size
from cutpaths.base.cgroups import memory_budget
from cutpaths.base.errors import InputError, counted
from cutpaths.base.parallel import pool_of, thread_count
from cutpaths.base.progress import stage
from cutpaths.base.text import Text

_PROGRAM_BYTES = 250 << 20
_THREAD_BYTES = 20 << 20  # of work arrays
_CHUNK_KMERS = 1 << 21


NO_KMERS = Text.of([])


class NoKmersError(InputError):
    """No k-mer was seen often enough."""


class Builder:
    """Use as a context manager: `add` every batch, then `keep` some k-mers, then take `unitigs`.

    Neither the threads, the budget nor the order of the batches changes the result.
    """

    histogram: Longs
    """After `keep`, how many distinct k-mers were seen each number of times."""

    first_counts: Ints
    """After `unitigs`, how often each node's first k-mer was seen."""

    def __init__(self, k: int, threads: int | None, memory: int | None) -> None:
        if not (3 <= k <= LONGEST_K and k % 2):
            raise InputError(
                f"k must be odd and from 3 to {LONGEST_K}, not {k}; "
                "for another k, give 'cutpaths contigs' the unitigs of BCALM2 or GGCAT"
            )
        threads, memory = thread_count(threads), memory_budget(memory)
        self.threads, self.notes = threads, list[str]()
        self._shape, self._spare = Shape.of(k), max(0, memory - _PROGRAM_BYTES)
        self._pending: deque[Future[None]] = deque()

    def __enter__(self) -> Builder:
        self._stack = ExitStack()
        self._workspace = Workspace()
        budget = max(self._spare // 8, self._spare // 3 - _THREAD_BYTES * self.threads)
        buckets = Buckets(2 * self._shape.width, budget, self._workspace)
        self._buckets = self._stack.enter_context(buckets)
        self._pool = self._stack.enter_context(pool_of(self.threads))
        return self

    def __exit__(self, *_failure: object) -> None:
        self._stack.close()

    def add(self, records: Text) -> None:
        """Take the k-mers of some sequences, about `_CHUNK_KMERS` at a time."""
        for chunk in _chunks(records, self._shape.k):
            self._pending.append(self._pool.submit(self._encode, chunk))
            if len(self._pending) > self.threads:
                self._pending.popleft().result()

    def keep(self, least: int | str) -> str:
        """Count, and keep the k-mers seen `least` times, or "auto". Returns a note on it."""
        while self._pending:
            self._pending.popleft().result()
        stage("counting k-mers")
        # Each load is held twice, so these and the buckets take under half of the budget.
        budget = self._spare // 16 // self.threads
        counter = Counter(self._buckets, self._shape, budget, self._workspace)
        found = _solid_kmers(counter, self._shape, least, self._pool)
        self._kmers, self._counts, self.histogram, note = found
        self._buckets.__exit__()
        self._workspace.clear()
        return note

    def raise_floor(self, least: int) -> None:
        """Of the kept k-mers, keep only those seen `least` times."""
        if not (kept := self._counts >= least).all():
            self._kmers, self._counts = self._kmers[kept], self._counts[kept]

    def unitigs(self, last_kmers: Text = NO_KMERS) -> tuple[Segments, Links]:
        """The graph of the kept k-mers. A molecule ends with each of `last_kmers`."""
        kmers, shape = self._kmers, self._shape
        needed = len(kmers) * (16 * shape.width + 16)
        if needed > self._spare:
            size = (needed + _PROGRAM_BYTES) >> 20
            self.notes.append(
                f"the kept k-mers need about {size:,}M, which is past the memory budget"
            )
        stage(f"compacting {counted(len(kmers), 'k-mer')}")
        budget = max(0, self._spare - needed) // 2
        found = compact(kmers, self._counts, last_kmers, shape, budget, self._pool)
        strands, depths, links, self.first_counts = found
        names = Text.of_numbers(np.arange(1, len(depths) + 1))
        ends = _ends(strands, last_kmers, shape.k)
        return Segments(names, strands[::2].lengths, depths.round(2), strands, ends), links

    def _encode(self, chunk: Text) -> None:
        self._buckets.add(runs_of(chunk, self._shape, self._workspace))


def _chunks(records: Text, k: int) -> Iterable[Text]:
    """The same k-mers, at most `_CHUNK_KMERS` at a time."""
    if records.lengths.sum() <= _CHUNK_KMERS:
        return [records]
    counts = -((k - 1 - records.lengths) // _CHUNK_KMERS).clip(max=0)
    pieces = records.take(np.repeat(np.arange(len(records)), counts))
    pieces = pieces.cut(ranges(np.zeros_like(counts), counts) * _CHUNK_KMERS)
    pieces = pieces.cut(0, (pieces.lengths - _CHUNK_KMERS - k + 1).clip(0))
    return map(pieces.take, batches(pieces.lengths, _CHUNK_KMERS))


def _solid_kmers(
    counter: Counter, shape: Shape, least: int | str, pool: Executor
) -> tuple[Words, Ints, Longs, str]:
    """The k-mers to keep, their counts, the histogram of all, and a note on the choice."""
    kmers, counts, histogram = counter.count(2 if isinstance(least, str) else least, pool)
    why = ""
    if isinstance(least, str) and (found := find_valley(histogram)):
        least, why = found[0], f", the valley of their histogram (its peak is at {found[1]})"
        kmers, counts = kmers[counts >= least], counts[counts >= least]
    elif isinstance(least, str):
        least, why = (
            1,
            "; their histogram has no valley, so errors stay in unless --min-count is given",
        )
        kmers, counts, _ = counter.count(1, pool)
    if not len(kmers):
        times = f" {least} times" if histogram.any() else ""
        raise NoKmersError(f"the input has no run of k = {shape.k} bases A, C, G or T{times}")
    require_size(len(kmers), "k-mers")
    kept = f"kept {len(kmers):,} of {histogram.sum():,} distinct {shape.k}-mers"
    return kmers, counts, histogram, f"{kept} at minimum count {least}{why}"


def _ends(strands: Text, last_kmers: Text, k: int) -> Flags:
    """Whether each node ends with one of `last_kmers`."""
    if not len(last_kmers):
        return flags(len(strands))
    data = np.append(last_kmers.to_bytes(), strands.cut(strands.lengths - k).to_bytes())
    kmers = Text.packed(data, np.arange(0, len(data) + 1, k))
    return kmers.first_equal()[len(last_kmers) :] < len(last_kmers)

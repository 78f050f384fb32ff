"""Stream the sequences of reads and genomes, a few megabytes at a time."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from cutpaths.base.arrays import offsets_of
from cutpaths.base.errors import quoted
from cutpaths.base.text import Text
from cutpaths.formats.reads.fasta import LETTERS, fasta_records
from cutpaths.formats.streams.source import Source

_LETTERS = LETTERS + b"-*"
_SLOW_BATCH = 20_000


def sequence_batches(source: Source, format: str) -> Iterator[Text]:
    """The records of a FASTA or FASTQ file, without their names."""
    if format == "fastq":
        return _fastq_batches(source)
    return (fasta_records(source, lines, _LETTERS)[1] for lines in source.windows(b">"))


def _fastq_batches(source: Source) -> Iterator[Text]:
    """dnaio reads records of four lines. From a block that has any other, `_records` takes over."""
    import dnaio

    rest, line, blocks = b"", 1, source.blocks()
    for block in blocks:
        rest += block
        breaks = np.flatnonzero(np.frombuffer(rest, np.uint8) == ord("\n"))
        count = len(breaks) // 4 * 4
        size = int(breaks[count - 1]) + 1 if count else 0
        try:
            reads = [read.sequence for read in dnaio.FastqReader(io.BytesIO(rest[:size]))]
        except (dnaio.FileFormatError, ValueError):
            break
        bases = "".join(reads).encode()
        if bases.translate(None, _LETTERS):
            break
        yield Text.packed(bases, offsets_of(np.fromiter(map(len, reads), np.int64, len(reads))))
        rest, line = rest[size:], line + count
    records = _records(source, enumerate(_stripped_lines(chain([rest], blocks)), line))
    while batch := list(islice(records, _SLOW_BATCH)):
        yield Text.of(batch)


def _stripped_lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for block in blocks:
        *lines, rest = (rest + block).split(b"\n")
        yield from (line.strip() for line in lines)
    yield rest.strip()


def _records(source: Source, lines: Iterator[tuple[int, bytes]]) -> Iterator[str]:
    """FASTQ that may be wrapped or have blank lines: qualities end when there is one a base."""
    lines = ((number, line) for number, line in lines if line)
    for start, header in lines:
        if not header.startswith(b"@"):
            raise source.error(
                start, f"expected a header that starts with '@', not {quoted(header)}"
            )
        parts, qualities = [], None
        for number, line in lines:
            if line.startswith(b"+"):
                qualities = 0
                break
            if stray := line.translate(None, _LETTERS)[:1]:
                raise source.error(number, f"{quoted(stray)} is not a base, in {quoted(line)}")
            parts.append(line)
        bases = b"".join(parts)
        while qualities is not None and qualities < len(bases) and (row := next(lines, None)):
            qualities += len(row[1])
        if qualities != len(bases):
            cause = (
                f"the read {quoted(header)} lacks one quality for each of its {len(bases)} bases"
            )
            raise source.error(start, cause + " (is the file cut off?)")
        yield bases.decode()

"""The records in one chunk of a GFA file, as far as they can be read without the others.

A faulty record is read as it comes, and its fault is kept for the reader to raise.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Longs, longs
from cutpaths.base.errors import FormatError
from cutpaths.base.names import Keyed, NameIndex
from cutpaths.base.text import Text, byte_set
from cutpaths.formats.assemblies.naming import Side, reverse_signs
from cutpaths.formats.assemblies.overlaps import parse_overlap
from cutpaths.formats.assemblies.segments import BAD_LENGTH, END_TAG, NO_NAME, Tags
from cutpaths.formats.reads.fasta import require_letters
from cutpaths.formats.streams.chunks import Chunk, Faults
from cutpaths.formats.streams.table import Table

T = TypeVar("T")

SPARSE_TAGS = (END_TAG, b"SN:", b"SO:")
"""The tags that are kept as text."""

_DIGITS = byte_set(b"0123456789")
_PATH_KINDS = byte_set(b"PWOEG")  # a GFA 2 group may name edges and gaps


class Records:
    """A chunk's records by kind."""

    def __init__(self, chunk: Chunk) -> None:
        self.faults = faults = Faults()
        lines = chunk.filled_lines(b" ")
        table = Table.split(lines.take(lines.byte(0) != ord("#")), b"\t")
        types = table.column(0)
        cause = "{} is no GFA record: a letter, then tabs between fields"
        faults.find("record", chunk, table.lines, types.lengths != 1, cause)
        kinds = types.byte(0)
        self.counts = np.bincount(kinds, minlength=256)
        self.is_blank = not chunk.data or chunk.data.isspace()

        def records(letter: str, read: Callable[[Chunk, Table, Faults], T]) -> T | None:
            rows = table.rows(kinds == ord(letter)) if self.counts[ord(letter)] else None
            return None if rows is None else read(chunk, rows, faults)

        self.segments, self.links = records("S", SegmentRecords), records("L", LinkRecords)
        self.edges = records("E", EdgeRecords)
        self.paths = table.lines.take(_PATH_KINDS[kinds])
        self.path_lines = chunk.line_numbers(self.paths.starts)


class SegmentRecords:
    """S lines, of either version."""

    def __init__(self, chunk: Chunk, rows: Table, faults: Faults) -> None:
        cause = "an S line needs a name and a sequence: {}"
        faults.find("S", chunk, rows.lines, rows.widths < 3, cause)
        names, third = rows.column(1), rows.column(2)
        faults.find("name", chunk, names, names.lengths == 0, NO_NAME)
        is_gfa2 = _DIGITS[third.byte(0)] & (rows.widths > 3)
        sequences = rows.column(2 + is_gfa2) if is_gfa2.any() else third
        withheld = sequences.equals(b"*")
        sequences = sequences.where(~withheld)
        self.sequences = sequences.grouped()
        try:
            require_letters(chunk, sequences, bases=self.sequences.data)
        except FormatError as error:
            faults.add("letters", error)
        tags = Tags(chunk, *rows.from_column(3 + is_gfa2), len(names))
        self.stated = tags.lengths(faults)
        if is_gfa2.any():
            in_gfa2 = third.where(is_gfa2).integers()
            faults.find("length", chunk, third, is_gfa2 & (in_gfa2 < 0), BAD_LENGTH)
            self.stated = np.where(is_gfa2, in_gfa2, self.stated)
        self.withheld = withheld | (sequences.lengths == 0) & (self.stated > 0)
        self.names, self.lines = Keyed.of(names), chunk.line_numbers(names.starts)
        self.has_tags, self.is_last = rows.widths > 3, chunk.is_last(names, -1)
        self.depths, self.sparse_tags = tags.depth_tags(), tags.fields(SPARSE_TAGS)


class LinkRecords:
    """L lines."""

    def __init__(self, chunk: Chunk, rows: Table, faults: Faults) -> None:
        cause = "an L line needs two segments, each with a strand: {}"
        faults.find("L", chunk, rows.lines, rows.widths < 5, cause)
        self.lines = chunk.line_numbers(rows.lines.starts)
        self.sides = [
            _side(chunk, rows.column(column), rows.column(column + 1), faults, f"L strand {side}")
            for side, column in enumerate((1, 3))
        ]
        fields = rows.column(5)
        if not fields[-1] and chunk.is_cut_off(fields, -1):
            faults.add("L end", chunk.error_at(rows.lines, -1, "an L line has no overlap: {}"))
        self.before = self.after = fields.cut(0, 1).where(fields.byte(-1) == ord("M")).integers()
        if len(others := np.flatnonzero(self.before == NONE)):
            # Whatever is not a plain 55M is parsed once for each distinct text.
            index = NameIndex()
            which = index.numbers(Keyed.of(fields.take(others)))
            parsed = [parse_overlap(text) for text in index.names]
            is_bad = np.array([overlap is None for overlap in parsed])[which]
            cause = "the overlap {} is neither a CIGAR string nor *"
            faults.find("overlap", chunk, fields.take(others), is_bad, cause)
            self.after = self.before.copy()
            pairs = longs([overlap or (NONE, NONE) for overlap in parsed])
            self.before[others], self.after[others] = pairs[which].T


class EdgeRecords:
    """E lines. Each side's span is its begin, its end, and whether that has a dollar."""

    def __init__(self, chunk: Chunk, rows: Table, faults: Faults) -> None:
        cause = "an E line needs two segments and four positions: {}"
        faults.find("E", chunk, rows.lines, rows.widths < 8, cause)
        self.lines = chunk.line_numbers(rows.lines.starts)
        self.sides: list[Side] = []
        self.spans: list[tuple[Longs, Longs, Flags]] = []
        for side, (column, position) in enumerate(((2, 4), (3, 6))):
            name = (signed := rows.column(column)).cut(0, 1)
            sign = signed.cut(name.lengths)
            self.sides.append(_side(chunk, name, sign, faults, f"E strand {side}"))
            begin, end = (rows.column(position + step).strip(b"$").integers() for step in (0, 1))
            is_bad = (begin < 0) | (end < begin)
            faults.find(f"positions {side}", chunk, rows.lines, is_bad, "bad positions in {}")
            self.spans.append((begin, end, rows.column(position + 1).byte(-1) == ord("$")))


def _side(chunk: Chunk, names: Text, signs: Text, faults: Faults, kind: str) -> Side:
    return Side(Keyed.of(names), reverse_signs(chunk, signs, faults, kind))

"""Match the names that links use with those that segments have, once a whole file is read.

A link may come before its segments, so names are numbered wherever they first appear.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, Longs, flags, ints, nones, require_size
from cutpaths.base.names import Keyed, NameIndex
from cutpaths.base.piles import Pile, compact
from cutpaths.base.text import Text
from cutpaths.formats.assemblies.segments import CUT_ADVICE, DEFINED_TWICE, Settings
from cutpaths.formats.streams.chunks import Chunk, Citation, Faults
from cutpaths.formats.streams.source import Source


class Side(NamedTuple):
    """One end of each link in a chunk."""

    names: Keyed
    reverse: Flags


class SideColumns:
    """One end of each link in a file, with names as numbers."""

    def __init__(self) -> None:
        self.names, self.reverse = Pile(np.int32), Pile(np.bool_)

    def add(self, side: Side, index: NameIndex) -> None:
        """Append a chunk's ends."""
        self.names.add(index.numbers(side.names))
        self.reverse.add(side.reverse)


def reverse_signs(chunk: Chunk, signs: Text, faults: Faults, kind: str) -> Flags:
    """Whether each sign is ``-``. One that is not ``+`` either is a fault of some `kind`."""
    marks = signs.byte(0)
    is_sign = (signs.lengths == 1) & ((marks == ord("-")) | (marks == ord("+")))
    faults.find(kind, chunk, signs, ~is_sign, "a link has the strand {}, not + or -")
    return marks == ord("-")


class Naming:
    """The segments that have the names numbered `own` in `index`, and stand on `lines`."""

    def __init__(self, source: Source, index: NameIndex, own: Ints, lines: Longs) -> None:
        self._source, self._index, self._own, self.lines = source, index, own, lines
        self.names = compact(index.names.take(own))
        # The segment of each name, and a null for all names that the index gets later.
        self._segments = nones(len(index) + 1)
        self._segments[own] = np.arange(len(own))
        self.are_distinct = np.count_nonzero(self._segments != NONE) == len(own)

    def renamed(self, names: Text) -> Naming:
        """The same segments under other names."""
        return Naming(self._source, self._index, self._index.numbers(Keyed.of(names)), self.lines)

    def cite(self, segment: int) -> Citation:
        """A segment's name, for a message."""
        return self._source.cite_line(self.lines[segment], self.names[segment])

    def require_distinct(self) -> None:
        """Refuse a repeated name, and too many segments."""
        require_size(2 * len(self._own), "segment strands")
        if not self.are_distinct:
            is_first = flags(len(self._own), np.unique(self._own, return_index=True)[1])
            raise self.cite(int(is_first.argmin())).error(DEFINED_TWICE)

    def segments_of(self, names: Text) -> Ints:
        """The segment of each name, or null."""
        return self._segments.take(self._index.numbers(Keyed.of(names)), mode="clip")

    def defines_any(self, side: SideColumns) -> bool:
        """Whether any of some links' ends is a segment."""
        names = side.names.array
        return any((self._segments[some] != NONE).any() for some in (names[:1], names))

    def nodes(self, side: SideColumns, lines: Longs, settings: Settings) -> Ints:
        """The nodes at one end of the links on `lines`; null if absent, where links may be cut."""
        found = self._segments.take(side.names.array)
        if not settings.cut_bad_links and found.min(initial=0) == NONE:
            link = found.argmin()
            name = self._source.cite_line(lines[link], self._index.names[side.names.array[link]])
            raise name.error("a link names segment {}, which the file does not define" + CUT_ADVICE)
        return ints(np.maximum(2 * found + side.reverse.array, NONE))

"""The records of a whole GFA file, gathered from its chunks into columns."""

from __future__ import annotations

import numpy as np

from cutpaths.base.names import NameIndex
from cutpaths.base.piles import Pile, TextPile
from cutpaths.formats.assemblies.gfa_records import (
    EdgeRecords,
    LinkRecords,
    Records,
    SegmentRecords,
)
from cutpaths.formats.assemblies.naming import SideColumns
from cutpaths.formats.assemblies.segments import DepthTags
from cutpaths.formats.streams.chunks import Faults, on_all_cores
from cutpaths.formats.streams.source import Source


class Columns:
    """All that is kept of a GFA file."""

    def __init__(self, source: Source) -> None:
        self.index, self.faults, self.counts = NameIndex(), Faults(), np.zeros(256, np.int64)
        self.segments, self.links, self.edges = SegmentColumns(), LinkColumns(), EdgeColumns()
        self.paths, self.path_lines = TextPile(), Pile(np.int64)
        for records in on_all_cores(Records, source.chunks()):
            self.faults.extend(records.faults)
            self.counts += records.counts
            self.segments.is_last &= records.is_blank
            if records.segments:
                self.segments.add(records.segments, self.index)
            if records.links:
                self.links.add(records.links, self.index)
            if records.edges:
                self.edges.add(records.edges, self.index)
            self.paths.add(records.paths)
            self.path_lines.add(records.path_lines)


class SegmentColumns:
    """What `SegmentRecords` have, with names as numbers."""

    def __init__(self) -> None:
        self.names, self.lines, self.stated = Pile(np.int32), Pile(np.int64), Pile(np.int64)
        self.withheld, self.has_tags = Pile(np.bool_), Pile(np.bool_)
        self.sequences, self.depths = TextPile(), DepthTags()
        self.tags, self.tag_rows = TextPile(), Pile(np.int64)
        self.is_last = False  # whether only blank lines follow the last segment

    def add(self, records: SegmentRecords, index: NameIndex) -> None:
        """Append a chunk's segments."""
        tags, rows = records.sparse_tags
        self.tags.add(tags)
        self.tag_rows.add(rows + self.names.size)
        self.names.add(index.numbers(records.names))
        self.lines.add(records.lines)
        self.stated.add(records.stated)
        self.withheld.add(records.withheld)
        self.has_tags.add(records.has_tags)
        self.sequences.add(records.sequences)
        self.depths.extend(records.depths)
        self.is_last = records.is_last


class JoinColumns:
    """The line of each link or edge, and for each of its two sides a name and a strand."""

    def __init__(self) -> None:
        self.lines = Pile(np.int64)
        self.sides = [SideColumns() for _ in range(2)]

    def _add(self, records: LinkRecords | EdgeRecords, index: NameIndex) -> None:
        self.lines.add(records.lines)
        for columns, side in zip(self.sides, records.sides, strict=True):
            columns.add(side, index)


class LinkColumns(JoinColumns):
    """What `LinkRecords` have."""

    def __init__(self) -> None:
        super().__init__()
        self.before, self.after = Pile(np.int64), Pile(np.int64)

    def add(self, records: LinkRecords, index: NameIndex) -> None:
        """Append a chunk's links."""
        self._add(records, index)
        self.before.add(records.before)
        self.after.add(records.after)


class EdgeColumns(JoinColumns):
    """What `EdgeRecords` have."""

    def __init__(self) -> None:
        super().__init__()
        self.spans = [(Pile(np.int64), Pile(np.int64), Pile(np.bool_)) for _ in range(2)]

    def add(self, records: EdgeRecords, index: NameIndex) -> None:
        """Append a chunk's edges."""
        self._add(records, index)
        for piles, span in zip(self.spans, records.spans, strict=True):
            for pile, column in zip(piles, span, strict=True):
                pile.add(column)  # type: ignore[attr-defined]

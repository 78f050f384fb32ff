"""The records of a unitig file, parsed a chunk at a time and gathered into columns."""

from __future__ import annotations

from functools import partial

import numpy as np

from cutpaths.base.errors import FormatError
from cutpaths.base.names import Keyed, NameIndex
from cutpaths.base.piles import Pile, TextPile
from cutpaths.formats.assemblies.naming import Side, SideColumns, reverse_signs
from cutpaths.formats.assemblies.segments import NO_NAME, NO_SEQUENCE, DepthTags, Tags
from cutpaths.formats.reads.fasta import fasta_records
from cutpaths.formats.streams.chunks import Chunk, Faults, on_all_cores
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table


class Columns:
    """All that is kept of a unitig file. Faults in FASTA itself are raised, and the rest kept."""

    def __init__(self, source: Source, kept_tags: tuple[bytes, ...]) -> None:
        self.index, self.faults = NameIndex(), Faults()
        self.names, self.lines, self.stated = Pile(np.int32), Pile(np.int64), Pile(np.int64)
        self.sequences, self.depths = TextPile(), DepthTags()
        self.tags, self.tag_rows = TextPile(), Pile(np.int64)
        self.tails, self.heads = Pile(np.int32), SideColumns()
        self.has_links = False
        for records in on_all_cores(partial(_parse, kept_tags), source.chunks(boundary=b">")):
            if isinstance(records, FormatError):
                self.faults.add("FASTA", records)
            else:
                self._add(records)
        self.faults.refuse("FASTA")

    def _add(self, records: _Records) -> None:
        before, (tags, rows) = self.names.size, records.sparse_tags
        self.faults.extend(records.faults)
        self.names.add(self.index.numbers(records.names))
        self.lines.add(records.lines)
        self.stated.add(records.stated)
        self.sequences.add(records.sequences)
        self.depths.extend(records.depths)
        self.tags.add(tags)
        self.tag_rows.add(rows + before)
        self.tails.add(records.tails + 2 * before)
        self.heads.add(records.heads, self.index)
        self.has_links |= records.has_links


class _Records:
    """The records of one chunk."""

    def __init__(self, chunk: Chunk, kept_tags: tuple[bytes, ...]) -> None:
        self.faults = faults = Faults()
        headers, self.sequences = fasta_records(chunk, chunk.lines())
        faults.find("sequence", chunk, headers, self.sequences.lengths == 0, NO_SEQUENCE)
        faults.find("name", chunk, headers, headers.lengths == 0, NO_NAME)
        self.lines = chunk.line_numbers(headers.starts)
        table = Table.split(headers.take(headers.lengths > 0))
        names, (fields, rows) = table.column(0), table.from_column(1)
        tags = Tags(chunk, fields, rows, len(names))
        self.names, self.stated = Keyed.of(names), tags.lengths(faults)
        self.depths, self.sparse_tags = tags.depth_tags(), tags.fields(kept_tags)
        stated = fields.starting(b"L:")
        links, self.has_links = fields.take(stated), len(stated) > 0
        is_bad = (links.byte(3) != ord(":")) | (links.byte(-2) != ord(":")) | (links.lengths < 7)
        faults.find("link", chunk, links, is_bad, "the link {} is not of the form L:+:12:-")
        links, rows = links.take(~is_bad), rows[stated][~is_bad]
        own, other = links.cut(2, links.lengths - 3), links.cut(links.lengths - 1)
        self.tails = 2 * rows + reverse_signs(chunk, own, faults, "strand 0")
        self.heads = Side(
            Keyed.of(links.cut(4, 2)), reverse_signs(chunk, other, faults, "strand 1")
        )


def _parse(kept_tags: tuple[bytes, ...], chunk: Chunk) -> _Records | FormatError:
    try:
        return _Records(chunk, kept_tags)
    except FormatError as error:
        return error

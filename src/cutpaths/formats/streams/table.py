"""Rows of fields, addressed by column."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import Flags, Indices, Longs, ranges
from cutpaths.base.splitting import split
from cutpaths.base.text import BLANKS, Text


class Table(NamedTuple):
    """Row i has the ``widths[i]`` fields from ``fields[firsts[i]]`` on."""

    lines: Text
    fields: Text
    firsts: Longs
    widths: Longs

    @classmethod
    def split(cls, lines: Text, separator: bytes | None = None) -> Table:
        """Split at each `separator` and strip the fields; without one, split at runs of blanks."""
        fields, offsets = split(lines, separator or BLANKS, BLANKS, keep_empty=bool(separator))
        return cls(lines, fields, offsets[:-1], np.diff(offsets))

    def rows(self, which: Indices | Flags | slice) -> Table:
        """Some of the rows."""
        if isinstance(which, np.ndarray) and which.dtype == np.bool_ and which.all():
            return self
        return Table(self.lines.take(which), self.fields, self.firsts[which], self.widths[which])

    def row(self, index: int) -> list[str]:
        """The fields of one row."""
        return list(self.fields[self.firsts[index] : self.firsts[index] + self.widths[index]])

    def column(self, index: int | Indices) -> Text:
        """One field of each row; the empty string where a row is too short."""
        if isinstance(index, int) and index < self.widths.min(initial=index + 1):
            return self.fields.take(self.firsts + index)
        places = self.firsts + np.minimum(index, self.widths - 1)
        return self.fields.take(places).where(index < self.widths)

    def from_column(self, index: int | Indices) -> tuple[Text, Longs]:
        """All fields from one column on, and the row of each."""
        counts = np.maximum(self.widths - index, 0)
        rows = np.repeat(np.arange(len(counts)), counts)
        return self.fields.take(ranges(self.firsts + index, counts)), rows

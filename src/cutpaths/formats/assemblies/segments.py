"""What the readers of assembly graphs share: names, tags, sequences and the final checks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Floats, Ints, Longs, flags, ints, longs, require_size
from cutpaths.base.errors import counted
from cutpaths.base.text import Text
from cutpaths.formats.reads.fasta import fasta_records
from cutpaths.formats.streams.source import Source

_MEAN_DEPTH_TAGS = (b"DP:", b"dp:", b"km:", b"KM:", b"ka:", b"rd:", b"ll:")
_COUNTED = {b"RC:": "reads, as in Raven and Canu,", b"FC:": "fragments"}

END_TAG = b"me:Z:"
"""On a segment, L, R or LR: a molecule is known to end at its left or right end."""

CUT_ADVICE = "; --cut-bad-links puts molecule ends in place of such links"


class Settings(NamedTuple):
    """What the user says of an assembly graph."""

    k: int | None = None
    cut_bad_links: bool = False


class Tags:
    """The ``XX:t:value`` fields of `count` records."""

    def __init__(self, source: Source, fields: Text, rows: Longs, count: int) -> None:
        self._source, self._fields, self._rows, self._count = source, fields, rows, count
        self._keys = fields.byte(0).astype(np.uint16) << 8 | fields.byte(1)

    def values(self, tag: bytes) -> tuple[Text, Longs]:
        """The values of a tag such as ``b"LN:"`` or ``b"me:Z:"``, and the record of each."""
        found = np.flatnonzero(self._keys == tag[0] << 8 | tag[1])
        found = found[self._fields.take(found).starting(tag)]
        values = self._fields.take(found).cut(5)
        return values.cut(longs(values.byte(0) == ord("+"))), self._rows[found]

    def numbers(self, tag: bytes) -> Floats:
        """A tag's value in each record, or NaN where it is absent or no number."""
        values, rows = self.values(tag)
        numbers = np.full(self._count, np.nan)
        numbers[rows] = values.numbers()
        return np.where(numbers < 1e15, numbers, np.nan)

    def lengths(self) -> Longs:
        """The LN tags, or null."""
        values, rows = self.values(b"LN:")
        lengths = np.full(self._count, NONE, np.int64)
        lengths[rows] = stated = values.integers()
        self._source.refuse(values, stated < 0, "the length {} is not a whole number")
        return lengths

    def depths(self, lengths: Longs, overlap: int) -> Floats:
        """Each record's mean depth from the first tag that gives one, or NaN."""
        depths = np.full(self._count, np.nan)
        bases = np.where(lengths > 0, lengths, np.nan)
        totals = ((b"KC:", np.maximum(bases - overlap, 1)), (b"RC:", bases), (b"FC:", bases))
        for tag, divisor in (*((tag, 1) for tag in _MEAN_DEPTH_TAGS), *totals):
            if np.isnan(depths).any():
                values = np.where(np.isnan(depths), self.numbers(tag) / divisor, np.nan)
                depths = np.fmax(depths, values)
                if tag in _COUNTED and not np.isnan(values).all():
                    name = tag[:2].decode()
                    self._source.notes.append(
                        f"depth is {name} / length, which is no depth if {name} counts "
                        f"{_COUNTED[tag]} and not their bases"
                    )
        return depths

    def ends(self) -> Flags:
        """For each node, whether a tag says that a molecule ends with it."""
        sides, rows = self.values(END_TAG)
        both = sides.equals(b"LR")
        left, right = sides.equals(b"L") | both, sides.equals(b"R") | both
        if count := int((~left & ~right).sum()):
            what = counted(count, "tag")
            self._source.notes.append(f"set aside {what} me:Z: only L, R or LR marks an end")
        return flags(2 * self._count, np.append(2 * rows[right], 2 * rows[left] + 1))


def require_distinct(source: Source, names: Text) -> None:
    """Refuse an empty or repeated segment name."""
    require_size(2 * len(names), "segment strands")
    source.refuse(names, names.lengths == 0, "a segment has no name")
    source.refuse(
        names, names.first_equal() != np.arange(len(names)), "segment {} is defined twice"
    )


def check_lengths(
    source: Source, names: Text, stated: Longs, actual: Longs, may_be_cut: bool
) -> None:
    """Note stated lengths that sequences do not have. A short one at the end was cut off."""
    wrong = (stated != NONE) & (stated != actual)
    if may_be_cut and stated[-1] > actual[-1] and wrong.sum() == 1:
        cause = f"segment {{}} has {actual[-1]} of its {stated[-1]} bases: the record is incomplete"
        raise source.error_at(names, len(names) - 1, cause)
    if wrong.any():
        source.notes.append(
            f"the stated length of {counted(int(wrong.sum()), 'segment')} is not that of "
            "the sequence, which is what counts"
        )


def oriented(source: Source, segments: Ints, names: Text, signs: Text, settings: Settings) -> Ints:
    """The nodes for the `segments` that were found for `names`, with ``+`` or ``-`` `signs`.

    An absent segment gives null if its links are to be cut.
    """
    reverse = signs.equals(b"-")
    source.refuse(signs, ~reverse & ~signs.equals(b"+"), "a link has the strand {}, not + or -")
    if not settings.cut_bad_links:
        cause = "a link names segment {}, which the file does not define" + CUT_ADVICE
        source.refuse(names, segments == NONE, cause)
    return ints(np.maximum(2 * segments + reverse, NONE))


def fasta_segments(source: Source) -> tuple[Text, Text]:
    """The headers and sequences of a FASTA file whose records are segments."""
    headers, sequences = fasta_records(source, source.lines())
    if not len(headers):
        raise source.error(None, "the file has no records")
    source.refuse(headers, sequences.lengths == 0, "the record {} has no sequence")
    return headers, sequences

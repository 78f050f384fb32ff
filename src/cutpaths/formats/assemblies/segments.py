"""What the readers of assembly graphs share: names, tags, sequences and the final checks."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Floats, Longs, flags, longs, require_size
from cutpaths.base.errors import counted
from cutpaths.base.text import Text
from cutpaths.formats.reads.fasta import fasta_records
from cutpaths.formats.streams.chunks import Chunk, Citation, Faults
from cutpaths.formats.streams.source import Source

_MEAN_DEPTH_TAGS = (b"DP:", b"dp:", b"km:", b"KM:", b"ka:", b"rd:", b"ll:")
_TOTAL_DEPTH_TAGS = (b"KC:", b"RC:", b"FC:")
_COUNTED = {b"RC:": "reads, as in Raven and Canu,", b"FC:": "fragments"}

END_TAG = b"me:Z:"
"""On a segment, L, R or LR: a molecule is known to end at its left or right end."""

CUT_ADVICE = "; --cut-bad-links puts molecule ends in place of such links"
BAD_LENGTH = "the length {} is not a whole number"
NO_NAME = "a segment has no name"
NO_SEQUENCE = "the record {} has no sequence"
NO_RECORDS = "the file has no records"
DEFINED_TWICE = "segment {} is defined twice"


class Settings(NamedTuple):
    """What the user says of an assembly graph."""

    k: int | None = None
    cut_bad_links: bool = False


class Tags:
    """The ``XX:t:value`` fields of `count` records."""

    def __init__(self, chunk: Chunk, fields: Text, rows: Longs, count: int) -> None:
        self._chunk, self._fields, self._rows, self._count = chunk, fields, rows, count
        self._keys = fields.byte(0).astype(np.uint16) << 8 | fields.byte(1)
        self._present = set(np.flatnonzero(flags(1 << 16, self._keys)).tolist())

    def fields(self, tags: tuple[bytes, ...]) -> tuple[Text, Longs]:
        """The fields with the names of `tags`, and the record of each."""
        keys = [key for tag in tags if (key := _key(tag)) in self._present]
        found = np.flatnonzero(np.isin(self._keys, keys)) if keys else longs([])
        return self._fields.take(found), self._rows[found]

    def values(self, tag: bytes) -> tuple[Text, Longs]:
        """The values of a tag such as ``b"LN:"`` or ``b"me:Z:"``, and the record of each."""
        found = np.flatnonzero(self._keys == _key(tag))
        values = self._fields.take(found)
        for index in range(2, len(tag)):
            if not (matches := values.byte(index) == tag[index]).all():
                found, values = found[matches], values.take(matches)
        values = values.cut(5)
        return values.cut(longs(values.byte(0) == ord("+"))), self._rows[found]

    def numbers(self, tag: bytes) -> Floats:
        """A tag's value in each record, or NaN where it is absent or no number."""
        values, rows = self.values(tag)
        numbers = np.full(self._count, np.nan)
        numbers[rows] = values.numbers()
        return np.where(numbers < 1e15, numbers, np.nan)

    def lengths(self, faults: Faults) -> Longs:
        """The LN tags, or null. One that is no whole number is a fault of the kind ``LN``."""
        values, rows = self.values(b"LN:")
        lengths = np.full(self._count, NONE, np.int64)
        lengths[rows] = stated = values.integers()
        faults.find("LN", self._chunk, values, stated < 0, BAD_LENGTH)
        return lengths

    def depth_tags(self) -> DepthTags:
        """The values of the tags that may give depths."""
        tags = (t for t in _MEAN_DEPTH_TAGS + _TOTAL_DEPTH_TAGS if _key(t) in self._present)
        return DepthTags([(self._count, {tag: self.numbers(tag) for tag in tags})])

    def ends(self, notes: list[str]) -> Flags:
        """For each node, whether a tag says that a molecule ends with it."""
        sides, rows = self.values(END_TAG)
        both = sides.equals(b"LR")
        left, right = sides.equals(b"L") | both, sides.equals(b"R") | both
        if count := int((~left & ~right).sum()):
            what = counted(count, "tag")
            notes.append(f"set aside {what} me:Z: only L, R or LR marks an end")
        return flags(2 * self._count, np.append(2 * rows[right], 2 * rows[left] + 1))


class DepthTags:
    """For each run of records, their count and the values of each tag that some of them have."""

    def __init__(self, runs: Iterable[tuple[int, dict[bytes, Floats]]] = ()) -> None:
        self._runs = list(runs)

    def extend(self, later: DepthTags) -> None:
        """Append more records."""
        self._runs += later._runs

    def depths(self, lengths: Longs, overlap: int, notes: list[str]) -> Floats:
        """Each record's mean depth from the first tag that gives one, or NaN."""
        depths = np.full(len(lengths), np.nan)
        for tag in _MEAN_DEPTH_TAGS + _TOTAL_DEPTH_TAGS:
            if not any(tag in values for _, values in self._runs):
                continue
            values = np.concatenate([run.get(tag, np.full(n, np.nan)) for n, run in self._runs])
            if tag in _TOTAL_DEPTH_TAGS:
                bases = np.where(lengths > 0, lengths, np.nan)
                values /= np.maximum(bases - overlap, 1) if tag == b"KC:" else bases
            is_taken = np.isnan(depths) & ~np.isnan(values)
            np.copyto(depths, values, where=is_taken)
            if tag in _COUNTED and is_taken.any():
                name = tag[:2].decode()
                notes.append(
                    f"depth is {name} / length, which is no depth if {name} counts "
                    f"{_COUNTED[tag]} and not their bases"
                )
        return depths


def _key(tag: bytes) -> int:
    return tag[0] << 8 | tag[1]


def require_distinct(source: Source, names: Text) -> None:
    """Refuse an empty or repeated segment name."""
    require_size(2 * len(names), "segment strands")
    source.refuse(names, names.lengths == 0, NO_NAME)
    source.refuse(names, names.first_equal() != np.arange(len(names)), DEFINED_TWICE)


def check_lengths(source: Source, stated: Longs, actual: Longs, last: Citation | None) -> None:
    """Note stated lengths that sequences do not have. A short `last` of the file was cut off."""
    wrong = (stated != NONE) & (stated != actual)
    if last and stated[-1] > actual[-1] and wrong.sum() == 1:
        cause = f"segment {{}} has {actual[-1]} of its {stated[-1]} bases: the record is incomplete"
        raise last.error(cause)
    if wrong.any():
        source.notes.append(
            f"the stated length of {counted(int(wrong.sum()), 'segment')} is not that of "
            "the sequence, which is what counts"
        )


def fasta_segments(source: Source) -> tuple[Text, Text]:
    """The headers and sequences of a FASTA file whose records are segments."""
    headers, sequences = fasta_records(source, source.lines())
    if not len(headers):
        raise source.error(None, NO_RECORDS)
    source.refuse(headers, sequences.lengths == 0, NO_SEQUENCE)
    return headers, sequences

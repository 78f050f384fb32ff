"""What the readers of assembly graphs share: names, tags, sequences and the final checks."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph
from cutpaths.assembly.graphs.links import Links, distinct, fill_overlaps, require_short_overlaps
from cutpaths.assembly.graphs.stranded import Segments
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.base.arrays import NONE, Flags, Floats, Ints, Longs, flags, require_size
from cutpaths.base.errors import FormatError, InputError, counted
from cutpaths.base.text import Text
from cutpaths.formats.reads.fasta import fasta_records
from cutpaths.formats.streams.source import Source

_MEAN_DEPTH_TAGS = (b"DP:", b"dp:", b"km:", b"KM:", b"ka:", b"rd:", b"ll:")


class Tags:
    """The ``XX:t:value`` fields of `count` records."""

    def __init__(self, source: Source, fields: Text, rows: Longs, count: int) -> None:
        self._source, self._fields, self._rows, self._count = source, fields, rows, count
        self._keys = fields.byte(0).astype(np.uint16) << 8 | fields.byte(1)

    def values(self, tag: bytes) -> tuple[Text, Longs]:
        """The values of a tag such as ``b"LN:"``, and the record of each."""
        found = np.flatnonzero(self._keys == tag[0] << 8 | tag[1])
        found = found[self._fields.take(found).starting(tag)]
        return self._fields.take(found).cut(5), self._rows[found]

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
                depths = np.where(np.isnan(depths), self.numbers(tag) / divisor, depths)
        return depths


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


def oriented(source: Source, segments: Ints, names: Text, signs: Text) -> Ints:
    """The nodes for the `segments` that were found for `names`, with ``+`` or ``-`` `signs`."""
    reverse = signs.equals(b"-")
    source.refuse(signs, ~reverse & ~signs.equals(b"+"), "a link has the strand {}, not + or -")
    source.refuse(
        names, segments == NONE, "a link names segment {}, which the file does not define"
    )
    return 2 * segments + reverse


def fasta_segments(source: Source) -> tuple[Text, Text]:
    """The headers and sequences of a FASTA file whose records are segments."""
    headers, sequences = fasta_records(source, source.lines())
    if not len(headers):
        raise source.error(None, "the file has no records")
    source.refuse(headers, sequences.lengths == 0, "the record {} has no sequence")
    return headers, sequences


def finish(
    source: Source,
    names: Text,
    lengths: Longs,
    sequences: Text | None,
    depths: Tags | Floats,
    links: Links,
    link_lines: Text,
    *,
    k: int | None,
    k_excess: int = 1,
    de_bruijn: bool = True,
    ends: Flags | None = None,
) -> AssemblyGraph:
    """Settle the overlaps and make the graph.

    An overlap that cannot be spelled leaves the graph's shape intact, so its
    error waits until someone asks for bases.
    """

    def blame(link: int | None, cause: str) -> InputError:
        return (
            source.error(None, cause) if link is None else source.error_at(link_lines, link, cause)
        )

    require_size(2 * len(links.tails), "arcs")
    strands = None if sequences is None else both_strands(sequences)
    links.share_overlaps()
    if k is not None and len(links.tails) and NONE not in links.tail_overlaps and not de_bruijn:
        source.notes.append("-k is not used, as the file records its overlaps")
    flaw = None
    try:
        source.notes += fill_overlaps(links, strands, k, k_excess, de_bruijn, blame)
        require_short_overlaps(links, lengths, blame)
    except FormatError as error:
        flaw = error.with_traceback(None)
    links, notes = distinct(links, None if flaw else strands)
    if isinstance(depths, Tags):
        overlap = links.head_overlaps.min() if len(links.tails) else (k or 1) - 1
        depths = depths.depths(lengths, max(0, int(overlap)))
    segments = Segments(
        names.grouped(), lengths, depths, strands, flags(2 * len(names)) if ends is None else ends
    )
    return AssemblyGraph(segments, links, source.notes + notes, flaw)

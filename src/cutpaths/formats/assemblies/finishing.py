"""From the segments and links that a file states to its graph."""

from __future__ import annotations

from cutpaths.assembly.graphs import de_bruijn
from cutpaths.assembly.graphs.graph import AssemblyGraph
from cutpaths.assembly.graphs.links import Links, distinct, fill_overlaps, too_long
from cutpaths.assembly.graphs.stranded import Segments
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.base.arrays import NONE, Flags, Floats, Longs, flags, require_size
from cutpaths.base.errors import FormatError, InputError, counted, quoted
from cutpaths.base.piles import compact
from cutpaths.base.text import Text
from cutpaths.formats.assemblies.segments import CUT_ADVICE, DepthTags, Settings
from cutpaths.formats.streams.source import Source

_NO_LINKS = "has no links; unitigs and simplitigs get theirs when given as FASTA"
_GAPS = (
    "of overlap 0M among exact overlaps of one length",
    "; in a de Bruijn graph such a link is a gap (-k 1 keeps it as an adjacency)",
)


def finish(
    source: Source,
    names: Text,
    lengths: Longs,
    sequences: Text | None,
    depths: DepthTags | Floats,
    links: Links,
    link_lines: Longs,
    settings: Settings,
    *,
    k_excess: int = 1,
    may_be_blunt: bool = False,
    ends: Flags | None = None,
) -> AssemblyGraph:
    """Settle the overlaps, cut what is no adjacency, and make the graph.

    An overlap that cannot be spelled leaves the graph's shape intact, so its
    error waits until someone asks for bases.
    """
    require_size(2 * len(links.tails), "arcs")
    k, strands = settings.k, None if sequences is None else both_strands(sequences)
    stated = _Stated(source, links, link_lines, flags(2 * len(names)) if ends is None else ends)
    stated.cut((links.tails == NONE) | (links.heads == NONE), "to absent segments")
    stated.links.share_overlaps()
    if may_be_blunt and k not in (None, 1) and NONE not in stated.links.tail_overlaps:
        why = "records its overlaps" if len(links.tails) else _NO_LINKS
        source.notes.append(f"-k is not used, as the file {why}")
    flaw: InputError | None = None
    try:
        source.notes += fill_overlaps(
            stated.links, strands, k, k_excess, not may_be_blunt, stated.blame
        )
    except FormatError as error:
        flaw = error.with_traceback(None)
    stated.merge_twins(None if flaw else strands)
    if settings.cut_bad_links:
        stated.cut(too_long(stated.links, lengths), "with an overlap longer than a segment")
    flaw = flaw or stated.long_overlap_error(lengths)
    if may_be_blunt and k != 1:
        stated.cut(de_bruijn.gaps(stated.links, lengths, strands), *_GAPS)
    links, palindromes = stated.links, None
    if strands is not None and (found := de_bruijn.palindromes(links, strands)).any():
        links, palindromes = de_bruijn.folded_links(links, found), found
        source.notes.append(
            f"the two strands are one node in {counted(int(found.sum()), 'segment')} equal to "
            f"the reverse complement, such as {quoted(names[int(found.argmax())])}"
        )
    if isinstance(depths, DepthTags):
        overlap = links.head_overlaps.min() if len(links.tails) else (k or 1) - 1
        depths = depths.depths(lengths, max(0, int(overlap)), source.notes)
    segments = Segments(compact(names), lengths, depths, strands, stated.ends)
    return AssemblyGraph(segments, links, source.notes, flaw, palindromes)


class _Stated:
    """Links with the lines that state them, and the molecule ends that cut links leave."""

    def __init__(self, source: Source, links: Links, lines: Longs, ends: Flags) -> None:
        self._source, self._lines, self.links, self.ends = source, lines, links, ends

    def blame(self, link: int | None, cause: str) -> InputError:
        if link is None:
            return self._source.error(None, cause)
        return self._source.cite_line(self._lines[link]).error(cause)

    def merge_twins(self, strands: Text | None) -> None:
        self.links, kept, notes = distinct(self.links, strands)
        self._lines = self._lines[kept]
        self._source.notes += notes

    def cut(self, bad: Flags, which: str, why: str = "") -> None:
        """Merely dropping a link would make the others at its ends look forced."""
        if not bad.any():
            return
        tails, heads = self.links.tails[bad], self.links.heads[bad]
        self.ends[tails[tails != NONE]] = self.ends[heads[heads != NONE] ^ 1] = True
        line = self._lines[bad.argmax()]
        self._source.notes.append(
            f"put molecule ends in place of {counted(int(bad.sum()), 'link')} {which}, "
            f"first at line {line}{why}"
        )
        self.links, self._lines = self.links.select(~bad), self._lines[~bad]

    def long_overlap_error(self, lengths: Longs) -> InputError | None:
        if not (bad := too_long(self.links, lengths)).any():
            return None
        link = int(bad.argmax())
        tail, head, before, after = (int(column[link]) for column in self.links)
        sides = ((before, lengths[tail >> 1]), (after, lengths[head >> 1]))
        overlap, room = next(side for side in sides if side[0] > side[1] != NONE)
        cause = f"an overlap of {overlap} bases is longer than its segment of {room}"
        return self.blame(link, f"{cause}, so no contig can be spelled across it{CUT_ADVICE}")

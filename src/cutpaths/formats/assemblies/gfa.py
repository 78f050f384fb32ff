"""Read GFA 1.0 to 1.2 and GFA 2. Each record shows its own version, as files mix them."""

from __future__ import annotations

import re

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph, stranded_of
from cutpaths.assembly.graphs.links import Links
from cutpaths.assembly.graphs.stranded import StablePlaces
from cutpaths.base.arrays import NONE, Flags, Ints, Longs, flags, ints, longs
from cutpaths.base.errors import counted, quoted
from cutpaths.base.piles import compact
from cutpaths.base.text import Text, byte_set
from cutpaths.formats.assemblies.finishing import finish
from cutpaths.formats.assemblies.gfa_columns import Columns, JoinColumns
from cutpaths.formats.assemblies.gfa_paths import GfaPaths, path_ends
from cutpaths.formats.assemblies.naming import Naming
from cutpaths.formats.assemblies.segments import Settings, Tags, check_lengths
from cutpaths.formats.streams.source import Source

_NO_ADJACENCIES = {"J": "jump", "G": "gap", "C": "containment"}
_KNOWN = b"HSLEPWJGCFOUAax"
_CIRCLE_NAME = re.compile(r"tg[0-9]+c$")  # of miniasm and hifiasm


def read_gfa(source: Source, settings: Settings) -> AssemblyGraph:
    """The graph of a GFA file."""
    columns = Columns(source)
    columns.faults.refuse("record")
    file, segments, counts = _File(source, columns, settings), columns.segments, columns.counts
    names, (lengths, withheld) = file.naming.names, file.lengths()
    links, link_lines = file.links()
    if counts[ord("E")]:
        more, more_lines = file.edges(lengths)
        links, link_lines = links.followed_by(more), np.append(link_lines, more_lines)
    if len(circles := _unclosed_circles(source, names, links)):
        links = links.followed_by(Links.with_overlap(circles, circles, 0))
        link_lines = np.append(link_lines, segments.lines.array[circles >> 1])
    for letter, noun in _NO_ADJACENCIES.items():
        if count := int(counts[ord(letter)]):
            source.notes.append(f"set aside {counted(count, noun)}: these are not adjacencies")
    if count := int(counts[~byte_set(_KNOWN)].sum()):
        source.notes.append(f"set aside {counted(count, 'record')} of unknown type")
    tags = Tags(source, segments.tags.text, segments.tag_rows.array, len(names))
    paths, outer_nodes = file.paths()
    graph = finish(
        source,
        names,
        lengths,
        None if withheld.any() else segments.sequences.text,
        segments.depths,
        links,
        link_lines,
        settings,
        may_be_blunt=True,
        ends=tags.ends(source.notes),
    )
    stranded = stranded_of(graph)
    if withheld.any():
        stranded.no_sequences = file.naming.cite(int(withheld.argmax())).error(
            f"segment {{}} has no sequence ({withheld.sum():,} of {len(names):,} have none), so no "
            "contigs can be spelled; 'cutpaths walks' gives them as walks of segments",
        )
    stranded.stable = _stable_places(tags, len(names))
    stranded.paths, stranded.path_ends = paths, outer_nodes
    return graph


class _File:
    """Checks each kind of record against the others, and gives what they state together."""

    def __init__(self, source: Source, columns: Columns, settings: Settings) -> None:
        self._source, self._columns, self._settings = source, columns, settings
        self._refuse, own = columns.faults.refuse, columns.segments.names.array
        if not len(own):
            raise source.error(None, "the file has no segments (S lines)")
        self._refuse("S", "name")
        self.naming = Naming(source, columns.index, own, columns.segments.lines.array)
        self.naming.require_distinct()

    def lengths(self) -> tuple[Longs, Flags]:
        """Each segment's length, and whether its sequence is withheld."""
        self._refuse("letters", "LN", "length")
        segments, last = self._columns.segments, self.naming.cite(-1)
        stated, withheld = segments.stated.array, segments.withheld.array
        has_tags = segments.has_tags.array
        lengths = np.where(withheld, stated, segments.sequences.text.lengths)
        check_lengths(self._source, stated, lengths, last if segments.is_last else None)
        lacks_tags = len(lengths) > 1 and not has_tags[-1] and has_tags[:-1].mean() > 0.9
        if stated[-1] == NONE and (lengths[-1] == 0 or lacks_tags) and last.is_cut_off:
            raise last.error("the record of segment {} is incomplete")
        return lengths, withheld & (stated != 0)

    def links(self) -> tuple[Links, Longs]:
        """What the L lines state, and the line of each."""
        links = self._columns.links
        self._refuse("L")
        tails, heads = (self._nodes(links, side, "L") for side in range(2))
        self._refuse("L end", "overlap")
        return Links(tails, heads, links.before.array, links.after.array), links.lines.array

    def edges(self, lengths: Longs) -> tuple[Links, Longs]:
        """The GFA 2 edges that join an end of one segment to an end of another, and their lines."""
        edges, sides = self._columns.edges, []
        self._refuse("E")
        for side, (begins, ends, dollars) in enumerate(edges.spans):
            nodes, begin, end = self._nodes(edges, side, "E"), begins.array, ends.array
            self._refuse(f"positions {side}")
            at_left, at_right = begin == 0, dollars.array | (end == lengths[nodes >> 1])
            reverse, contained = edges.sides[side].reverse.array, at_left & at_right & (end > 0)
            at_start = np.where(reverse, at_right, at_left)
            at_end = np.where(reverse, at_left, at_right)
            sides.append((nodes, end - begin, at_start & ~contained, at_end & ~contained))
        (a, a_span, a_start, a_end), (b, b_span, b_start, b_end) = sides
        forward = a_end & b_start
        is_link = forward | (b_end & a_start)
        if count := int((~is_link).sum()):
            self._source.notes.append(
                f"set aside {counted(count, 'edge')}: "
                "containments and inner matches are not adjacencies"
            )
        # An edge from b to a is the twin of one from a's reverse to b's.
        a, b = (ints(np.where(nodes == NONE, NONE, nodes ^ ~forward)) for nodes in (a, b))
        return Links(a, b, a_span, b_span).select(is_link), edges.lines.array[is_link]

    def paths(self) -> tuple[GfaPaths, Ints]:
        """The paths, and the nodes with which they end."""
        lines, numbers = self._columns.paths.text, self._columns.path_lines.array
        if not self._columns.counts[ord("O")]:  # no group can name the edges and gaps
            is_path = byte_set(b"PW")[lines.byte(0)]
            lines, numbers = compact(lines.take(is_path)), numbers[is_path]
        paths = GfaPaths(self._source.name, lines, numbers, self.naming.names)
        return paths, path_ends(lines, self.naming.segments_of)

    def _nodes(self, joins: JoinColumns, side: int, letter: str) -> Ints:
        self._refuse(f"{letter} strand {side}")
        return self.naming.nodes(joins.sides[side], joins.lines.array, self._settings)


def _stable_places(tags: Tags, count: int) -> StablePlaces | None:
    names, rows = tags.values(b"SN:")
    if not len(rows):
        return None
    which = np.zeros(count, np.int64)
    which[rows] = np.arange(len(rows))
    offsets = np.where(flags(count, rows), np.nan_to_num(tags.numbers(b"SO:"), nan=NONE), NONE)
    return StablePlaces(names.take(which).grouped(), longs(offsets))


def _unclosed_circles(source: Source, names: Text, links: Links) -> Ints:
    """The nodes that lack the self-link which their name promises. Older miniasm wrote none."""
    is_digit = byte_set(b"0123456789")[names.byte(-2)]
    named = (names.byte(-1) == ord("c")) & is_digit
    if named.any():
        named[links.tails[(links.tails == links.heads) & (links.tails != NONE)] >> 1] = False
        named[named] = [bool(_CIRCLE_NAME.search(name)) for name in names.take(named)]
    if not named.any():
        return ints([])
    ends = np.append(links.tails, links.heads)
    linked = flags(len(names), ends[ends != NONE] >> 1)
    for which, outcome in (
        (named & ~linked, "each is closed by a 0M link"),
        (named & linked, "as other links meet it, each stays linear"),
    ):
        if which.any():
            source.notes.append(
                f"the suffix c calls {counted(int(which.sum()), 'segment')} circular, such as "
                f"{quoted(names[int(which.argmax())])}, but the self-link is missing; {outcome}"
            )
    return ints(2 * np.flatnonzero(named & ~linked))

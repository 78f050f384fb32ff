"""Read GFA 1.0 to 1.2 and GFA 2. Each record shows its own version, as files mix them."""

from __future__ import annotations

import re

import numpy as np

from cutpaths.assembly.graphs.graph import AssemblyGraph, stranded_of
from cutpaths.assembly.graphs.links import Links
from cutpaths.assembly.graphs.stranded import StablePlaces
from cutpaths.base.arrays import NONE, Flags, Ints, Longs, flags, ints, longs
from cutpaths.base.errors import counted, quoted
from cutpaths.base.text import Text, byte_set
from cutpaths.formats.assemblies import segments
from cutpaths.formats.assemblies.finishing import finish
from cutpaths.formats.assemblies.gfa_paths import GfaPaths, path_ends
from cutpaths.formats.assemblies.overlaps import parse_overlap
from cutpaths.formats.assemblies.segments import Settings, Tags
from cutpaths.formats.reads.fasta import require_letters
from cutpaths.formats.streams.chunks import Faults
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table

_NO_ADJACENCIES = {"J": "jump", "G": "gap", "C": "containment"}
_KNOWN = b"HSLEPWJGCFOUAax"
_CIRCLE_NAME = re.compile(r"tg[0-9]+c$")  # of miniasm and hifiasm


def read_gfa(source: Source, settings: Settings) -> AssemblyGraph:
    """The graph of a GFA file."""
    lines = source.filled_lines(b" ")
    table = Table.split(lines.take(lines.byte(0) != ord("#")), b"\t")
    types = table.column(0)
    source.refuse(
        table.lines, types.lengths != 1, "{} is no GFA record: a letter, then tabs between fields"
    )
    kinds = types.byte(0)

    def records(letter: str) -> Table:
        return table.rows(kinds == ord(letter))

    names, lengths, sequences, withheld, tags = _segments(source, records("S"))
    links, link_lines = _links(source, records("L"), names, settings)
    if len((edges := records("E")).widths):
        more, more_lines = _edges(source, edges, names, lengths, settings)
        links, link_lines = links.followed_by(more), link_lines.followed_by(more_lines)
    if len(circles := _unclosed_circles(source, names, links)):
        links = links.followed_by(Links.with_overlap(circles, circles, 0))
        link_lines = link_lines.followed_by(names.take(circles >> 1))
    for letter, noun in _NO_ADJACENCIES.items():
        if count := int((kinds == ord(letter)).sum()):
            source.notes.append(f"set aside {counted(count, noun)}: these are not adjacencies")
    if count := int((~byte_set(_KNOWN)[kinds]).sum()):
        source.notes.append(f"set aside {counted(count, 'record')} of unknown type")
    graph = finish(
        source,
        names,
        lengths,
        None if withheld.any() else sequences,
        tags.depth_tags(),
        links,
        source.line_numbers(link_lines.starts),
        settings,
        may_be_blunt=True,
        ends=tags.ends(source.notes),
    )
    if withheld.any():
        stranded_of(graph).no_sequences = source.error_at(
            names,
            int(withheld.argmax()),
            f"segment {{}} has no sequence ({withheld.sum():,} of {len(names):,} have none), so no "
            "contigs can be spelled; 'cutpaths walks' gives them as walks of segments",
        )
    stranded_of(graph).stable = _stable_places(tags, len(names))
    # A GFA 2 group may name edges and gaps.
    is_path = byte_set(b"PWOEG" if ord("O") in kinds else b"PW")[kinds]
    stranded_of(graph).paths = GfaPaths(source, table.lines.take(is_path), graph.segments)
    stranded_of(graph).path_ends = path_ends(table.rows(is_path), names)
    return graph


def _segments(source: Source, rows: Table) -> tuple[Text, Longs, Text, Flags, Tags]:
    """Names, lengths, sequences, which sequences are withheld, and tags."""
    if not len(rows.widths):
        raise source.error(None, "the file has no segments (S lines)")
    source.refuse(rows.lines, rows.widths < 3, "an S line needs a name and a sequence: {}")
    names, third = rows.column(1), rows.column(2)
    segments.require_distinct(source, names)
    is_gfa2 = byte_set(b"0123456789")[third.byte(0)] & (rows.widths > 3)
    sequences = rows.column(2 + is_gfa2)
    withheld = sequences.equals(b"*")
    require_letters(source, sequences.where(~withheld))
    tags = Tags(source, *rows.from_column(3 + is_gfa2), len(names))
    stated, in_gfa2 = tags.lengths(faults := Faults()), third.where(is_gfa2).integers()
    faults.refuse("LN")
    source.refuse(third, is_gfa2 & (in_gfa2 < 0), "the length {} is not a whole number")
    stated = np.where(is_gfa2, in_gfa2, stated)
    withheld |= (sequences.lengths == 0) & (stated > 0)
    lengths = np.where(withheld, stated, sequences.lengths)
    last = source.cite(names, -1) if source.is_last(names, -1) else None
    segments.check_lengths(source, stated, lengths, last)
    lacks_tags = len(names) > 1 and rows.widths[-1] == 3 and (rows.widths[:-1] > 3).mean() > 0.9
    if stated[-1] == NONE and (lengths[-1] == 0 or lacks_tags) and source.is_cut_off(names, -1):
        raise source.error_at(names, -1, "the record of segment {} is incomplete")
    sequences, withheld = sequences.where(~withheld), withheld & (stated != 0)
    return names, lengths, sequences, withheld, tags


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


def _links(source: Source, rows: Table, names: Text, settings: Settings) -> tuple[Links, Text]:
    source.refuse(
        rows.lines, rows.widths < 5, "an L line needs two segments, each with a strand: {}"
    )
    tails, heads = (
        segments.oriented(source, names.positions_of(end), end, rows.column(column + 1), settings)
        for column in (1, 3)
        for end in [rows.column(column)]
    )
    fields = rows.column(5)
    if len(fields) and not fields[-1] and source.is_cut_off(fields, -1):
        raise source.error_at(rows.lines, -1, "an L line has no overlap: {}")
    before = fields.cut(0, 1).where(fields.byte(-1) == ord("M")).integers()
    after = before.copy()
    # Whatever is not a plain 55M is parsed once for each distinct text.
    others = np.flatnonzero(before == NONE)
    firsts, which = np.unique(fields.take(others).first_equal(), return_inverse=True)
    parsed = longs([_overlap(source, fields, row) for row in others[firsts].tolist()]).reshape(
        -1, 2
    )
    before[others], after[others] = parsed[which].T
    return Links(tails, heads, before, after), rows.lines


def _overlap(source: Source, fields: Text, row: int) -> tuple[int, int]:
    """How many bases an overlap takes of the first segment and of the second."""
    if (overlap := parse_overlap(fields[row])) is None:
        raise source.error_at(fields, row, "the overlap {} is neither a CIGAR string nor *")
    return overlap


def _edges(
    source: Source, rows: Table, names: Text, lengths: Longs, settings: Settings
) -> tuple[Links, Text]:
    """The GFA 2 edges that join an end of one segment to an end of another."""
    source.refuse(
        rows.lines, rows.widths < 8, "an E line needs two segments and four positions: {}"
    )
    sides = []
    for column, position in ((2, 4), (3, 6)):
        name, sign = rows.column(column).cut(0, 1), rows.column(column)
        nodes = segments.oriented(
            source, names.positions_of(name), name, sign.cut(name.lengths), settings
        )
        begin, end = (rows.column(position + step).strip(b"$").integers() for step in (0, 1))
        source.refuse(rows.lines, (begin < 0) | (end < begin), "bad positions in {}")
        at_left = begin == 0
        at_right = (rows.column(position + 1).byte(-1) == ord("$")) | (end == lengths[nodes >> 1])
        reverse, contained = sign.byte(-1) == ord("-"), at_left & at_right & (end > 0)
        at_start, at_end = (
            np.where(reverse, at_right, at_left),
            np.where(reverse, at_left, at_right),
        )
        sides.append((nodes, end - begin, at_start & ~contained, at_end & ~contained))
    (a, a_span, a_start, a_end), (b, b_span, b_start, b_end) = sides
    forward = a_end & b_start
    is_link = forward | (b_end & a_start)
    if count := int((~is_link).sum()):
        what = counted(count, "edge")
        source.notes.append(f"set aside {what}: containments and inner matches are not adjacencies")
    # An edge from b to a is the twin of one from a's reverse to b's.
    a, b = (ints(np.where(nodes == NONE, NONE, nodes ^ ~forward)) for nodes in (a, b))
    links = Links(a, b, a_span, b_span)
    return links.select(is_link), rows.lines.take(is_link)

"""Read KONECT and TNTP: lists of arcs under a heading that says what they are."""

from __future__ import annotations

import re
from functools import partial

import numpy as np

from cutpaths.base.errors import counted
from cutpaths.base.text import Text, choose, concatenate
from cutpaths.formats.networks import rows
from cutpaths.formats.networks.edge_layout import Dialect
from cutpaths.formats.networks.numbering import number_names, undirected
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table
from cutpaths.theory.values.graph import Graph


def read_konect(source: Source, dialect: Dialect) -> Graph:
    """``% asym`` is directed and ``% sym`` is not. ``% bip`` numbers each side from 1."""
    dialect.require_sound()
    lines, comments = rows.lines_and_comments(source)
    among_arcs = int((comments.starts > lines.starts[0]).sum()) if lines else 0
    rows.vet_comments(source, comments, among_arcs, partial(source.cite, comments))
    match = re.match(r"(?i)%\s*(sym|asym|bip)\b", comments[0] if comments else "")
    if not match:
        raise source.error(1, "a KONECT file begins with '% sym', '% asym' or '% bip'")
    marks = (mark for mark in ";," if lines and mark in lines[0] and len(lines[0].split()) == 1)
    delimiter = dialect.delimiter or next(marks, rows.BLANKS)
    table = rows.split_rows(source, lines, delimiter)
    ends, kind = (
        rows.arc_ends(source, table, dialect.columns or (0, 1), delimiter),
        match[1].lower(),
    )
    if kind == "bip":
        ends = concatenate(choose(np.arange(len(ends)) & 1, "left:", "right:"), ends)
        source.notes.append("the graph is bipartite, so its nodes are named left:N and right:N")
    graph = _graph(source, ends)
    return graph if kind == "asym" else undirected(graph)


def read_tntp(source: Source) -> Graph:
    """A transport network: ``<metadata>``, ``~`` comments, and links that begin with two nodes."""
    lines = source.filled_lines()
    is_tag = lines.byte(0) == ord("<")
    stated = dict(
        re.findall(r"<([^>\n]*)>[ \t]*([0-9]{1,15})", "\n".join(lines.take(is_tag)).upper())
    )
    links = lines.take(~is_tag & (lines.byte(0) != ord("~"))).strip(b"; \t")
    table = Table.split(links.take(links.lengths > 0))
    ends = rows.arc_ends(source, table, (0, 1), rows.BLANKS)
    is_bad = np.minimum(ends[0::2].integers(), ends[1::2].integers()) < 0
    source.refuse(table.lines, is_bad, "a TNTP link begins with two node numbers, unlike {}")
    if (count := int(stated.get("NUMBER OF LINKS", len(is_bad)))) != len(is_bad):
        hint = " (is the file cut off?)" * (len(is_bad) < count)
        cause = f"the header promises {counted(count, 'link')}, but there are {len(is_bad):,}"
        raise source.error(None, cause + hint)
    if (first := int(stated.get("FIRST THRU NODE", 1))) > 1:
        source.notes.append(f"walks may pass through every node, also the zones below {first}")
    return _graph(source, ends)


def _graph(source: Source, ends: Text) -> Graph:
    numbers, names = number_names(ends, source.notes)
    return Graph(numbers[0::2], numbers[1::2], names, source.notes)

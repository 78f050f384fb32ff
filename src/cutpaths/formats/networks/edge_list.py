"""Read edge lists. They have no standard, so every choice made here is also reported."""

from __future__ import annotations

import re
from functools import partial

from cutpaths.base.arrays import Flags
from cutpaths.base.errors import quoted
from cutpaths.base.text import Text
from cutpaths.formats.networks import edge_doubts, rows
from cutpaths.formats.networks.edge_layout import SAMPLE_ROWS, Dialect, Layout, ranked_layouts
from cutpaths.formats.networks.numbering import number_names, undirected
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table
from cutpaths.theory.values.graph import Graph


def read_edge_list(source: Source, dialect: Dialect) -> Graph:
    """One arc a line, from the first column to the second unless a header names others."""
    dialect.require_sound()
    lines, comments = rows.lines_and_comments(source)
    among_arcs = int((comments.starts > lines.starts[0]).sum()) if lines else 0
    rows.vet_comments(source, comments, among_arcs, partial(source.cite, comments))
    if any(re.search(r"(?i)undirected|^%\s*sym\b", line) for line in comments[:20]):
        source.notes.append(
            "a comment calls the graph undirected; each line is one arc unless you say --undirected"
        )
    if lines and (match := re.fullmatch(r'"?sep=([ !#-~\t])"?', lines[0], re.IGNORECASE)):
        lines, dialect = lines[1:], dialect._replace(delimiter=dialect.delimiter or match[1])
    layout, table = _best_layout(source, lines, comments, dialect)
    if count := len(layout.titles):
        shown = ", ".join(quoted(line) for line in table.lines[:count])
        could_be_arcs = all(all(row[:2]) and len(row) > 1 for row in layout.titles)
        advice = " (--header no reads every line)" * could_be_arcs
        source.notes.append(f"skipped as title or header: {shown}{advice}")
    table = table.rows(slice(count, None))
    if layout.rows and not layout.is_stated:
        edge_doubts.weigh_doubts(source, table, layout)
    ends = rows.arc_ends(source, table, layout.columns, layout.delimiter)
    if table.widths.max() > 2:
        used = " and ".join(str(index + 1) for index in layout.columns)
        apart = rows.in_words(layout.delimiter)
        source.notes.append(f"arcs are columns {used}, between {apart}; --columns chooses others")
    marked = _marked_undirected(table, layout)
    del table, lines
    numbers, names = number_names(ends, source.notes)
    edge_doubts.require_real_comments(source, comments, names, layout.delimiter)
    graph = Graph(numbers[0::2], numbers[1::2], names, source.notes)
    return graph if marked is None else undirected(graph, marked)


def _best_layout(
    source: Source, lines: Text, comments: Text, dialect: Dialect
) -> tuple[Layout, Table]:
    """The layout that fits the first rows best, of those that the other rows bear out."""
    sample = lines[:SAMPLE_ROWS]
    text = "".join(sample)
    present = [mark for mark in rows.DELIMITERS if mark in text or mark == rows.BLANKS]
    delimiters = [dialect.delimiter] if dialect.delimiter else present
    samples = {mark: rows.split_rows(source, sample, mark, strict=False) for mark in delimiters}
    before = comments.take(comments.starts < lines.starts[:1].max(initial=0))
    tables: dict[str, Table] = {}
    for layout in ranked_layouts(samples, before[-1] if before else "", dialect):
        if layout.delimiter not in tables:
            tables = {layout.delimiter: rows.split_rows(source, lines, layout.delimiter)}
        table = tables[layout.delimiter]
        if dialect.header or not _titles_recur(table, layout):
            break
    if not layout.is_stated and layout.columns != (0, 1):
        passed = set(range(layout.columns[1])) - {layout.columns[0]}
        if any(table.column(index).lengths[len(layout.titles) :].any() for index in passed):
            layout = layout._replace(columns=(0, 1))
    return layout, table


def _titles_recur(table: Table, layout: Layout) -> bool:
    """Whether a skipped row's names are also names in other rows, as a title's would not be."""
    if not layout.titles:
        return False
    ends = [table.column(column) for column in layout.columns]
    names = {name for end in ends for name in end[: len(layout.titles)] if name}
    return any(sum(end.equals(name.encode()).sum() for end in ends) > 1 for name in names)


def _marked_undirected(table: Table, layout: Layout) -> Flags | None:
    """The rows that a column ``Type`` calls undirected, as in Gephi's tables."""
    titles = [field.lower() for field in layout.header]
    if "type" not in titles:
        return None
    types = table.column(titles.index("type"))
    return types.equals(b"Undirected") | types.equals(b"undirected") | types.equals(b"UNDIRECTED")

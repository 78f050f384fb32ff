"""Read edge lists. They have no standard, so every choice made here is also reported."""

from __future__ import annotations

import csv
import re
from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, longs, offsets_of, require_size
from cutpaths.base.errors import InputError, counted, quoted
from cutpaths.base.progress import stage
from cutpaths.base.text import Text, byte_set
from cutpaths.formats.networks.edge_layout import (
    DELIMITERS,
    SAMPLE_ROWS,
    Columns,
    begins_with_id,
    find_delimiter,
    find_layout,
    named_columns,
)
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table
from cutpaths.theory.values.graph import Graph

_COMMENT_STARTS = byte_set(b"#%")
_NUMBER_STARTS = byte_set(b"0123456789+-.#")


class Dialect(NamedTuple):
    """What the user says of an edge list. What is None is inferred."""

    delimiter: str | None = None
    header: bool | None = None
    columns: Columns | None = None


def read_edge_list(source: Source, dialect: Dialect) -> Graph:
    """One arc a line, from the first column to the second unless a header names others."""
    delimiter, header, columns = dialect
    if delimiter is not None and (len(delimiter.encode()) != 1 or delimiter in '"\r\n'):
        raise InputError("the delimiter must be one ASCII character, other than a quote")
    if columns is not None and (len(columns) != 2 or not 0 <= min(columns) < max(columns) < 2**31):
        raise InputError("give two different columns, for tails and for heads")
    lines, comments = _lines_and_comments(source)
    if lines and (match := re.fullmatch(r'"?sep=([ -~\t])"?', lines[0], re.IGNORECASE)):
        lines, delimiter = lines[1:], delimiter or match[1]
    delimiter = delimiter or find_delimiter(list(lines[:SAMPLE_ROWS]))
    table = _split(source, lines, delimiter)
    skipped, named = find_layout(table, header)
    if skipped:
        shown = ", ".join(quoted(line) for line in table.lines[:skipped])
        source.notes.append(f"skipped as title or header: {shown} (--header no reads every line)")
    titles = table.row(skipped - 1) if skipped else []
    table = table.rows(slice(skipped, None))
    if not len(table.widths):
        raise source.error(None, "the file has no arcs")
    require_size(len(table.widths), "arcs")
    if columns is None:
        _require_no_matrix(source, table)
        titles = titles or _header_in_comment(comments, table, delimiter)
        columns = named or named_columns(titles)
    if columns is None:
        _require_plain_rows(source, table, delimiter, titles)
        if header is None and not skipped and table.lines[0] == "0,1":
            source.notes.append("the line 0,1 is an arc; if it is pandas' header, say --header yes")
    ends = _ends(source, table, columns or (0, 1), delimiter)
    del table, lines
    stage(f"numbering the nodes of {counted(len(ends) // 2, 'arc')}")
    firsts = ends.first_equal()
    is_first = firsts == np.arange(len(firsts), dtype=np.int32)
    numbers = np.cumsum(is_first, dtype=np.int32)[firsts] - 1
    names = ends.take(is_first).grouped()
    _require_real_comments(source, comments, names, delimiter)
    decimals = names.take((names.byte(-2) == ord(".")) & (names.byte(-1) == ord("0")))
    if decimals and (doubled := names.positions_of(decimals.cut(0, 2)) != NONE).any():
        name = decimals[int(doubled.argmax())]
        source.notes.append(f"names are text, so {name[:-2]} and {name} are two nodes")
    return Graph(numbers[0::2], numbers[1::2], names, source.notes)


def _lines_and_comments(source: Source) -> tuple[Text, Text]:
    lines = source.filled_lines(b" ")
    is_comment = _COMMENT_STARTS[lines.strip().byte(0)]
    is_comment[lines.starting(b"// ")] = True
    comments = lines.take(is_comment)
    for value in (b"#N/A", b"#REF!", b"#NAME?", b"#VALUE!", b"#DIV/0!"):
        for row in comments.starting(value)[:1]:
            raise source.error_at(comments, row, "{} begins with a spreadsheet's error value")
    if not is_comment.all() and (count := int(is_comment[is_comment.argmin() :].sum())):
        source.notes.append(f"skipped {counted(count, 'comment line')} among the arcs")
    if any("undirected" in line.lower() for line in comments[:20]):
        source.notes.append("a comment calls the graph undirected; each line is still one arc")
    return lines.take(~is_comment), comments


def _split(source: Source, lines: Text, delimiter: str) -> Table:
    if delimiter == " ":
        lines = lines.strip()
    lines = lines.take(lines.strip(f' \t"{delimiter}'.encode()).lengths > 0)
    if b'"' in source.data:
        return _split_quoted(source, lines, delimiter)
    return Table.split(lines, None if delimiter == " " else delimiter.encode())


def _split_quoted(source: Source, lines: Text, delimiter: str) -> Table:
    texts = (line.replace("\t", " ") + "\n" if delimiter == " " else line + "\n" for line in lines)
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True, strict=True)
    fields: list[str] = []
    widths, starts = [], [0]
    try:
        for row in reader:
            fields += (field.strip() for field in row)
            widths.append(len(row))
            starts.append(reader.line_num)
    except csv.Error as failure:
        raise source.error_at(lines, starts[-1], f"bad quotes in {{}}: {failure}") from None
    counts = longs(widths)
    return Table(lines.take(longs(starts[:-1])), Text.of(fields), offsets_of(counts)[:-1], counts)


def _fields(line: str, delimiter: str) -> list[str]:
    return line.split(None if delimiter == " " else delimiter)


def _header_in_comment(comments: Text, table: Table, delimiter: str) -> list[str]:
    """The fields of the last comment before the arcs, if it is as wide as they are."""
    before = comments.take(comments.starts < table.lines.starts[0])
    row = _fields(before[-1].lstrip("#% "), delimiter) if before else []
    return row if len(row) == table.widths[0] else []


def _ends(source: Source, table: Table, columns: Columns, delimiter: str) -> Text:
    """The tail and then the head of each row."""
    tails, heads = (table.column(index) for index in columns)
    apart = DELIMITERS.get(delimiter, "spaces" if delimiter == " " else quoted(delimiter))
    missing = (tails.lengths == 0) | (heads.lengths == 0)
    source.refuse(table.lines, missing, f"expected two node names separated by {apart}, not {{}}")
    widths = table.widths
    if len(widths) > 2 and widths[-1] < widths[:-1].min() and source.is_cut_off(table.lines, -1):
        raise source.error_at(table.lines, -1, "the last line, {}, has too few fields")
    if widths.max() > 2:
        used = " and ".join(str(index + 1) for index in columns)
        source.notes.append(f"arcs are columns {used}, between {apart}; --columns chooses others")
    starts, stops = np.empty((2, 2 * len(widths)), np.int64)
    starts[0::2], starts[1::2] = tails.starts, heads.starts
    stops[0::2], stops[1::2] = tails.stops, heads.stops
    return Text(tails.data, starts, stops)


def _require_no_matrix(source: Source, table: Table) -> None:
    count = len(table.widths)
    if count > 3 and (table.widths == table.widths[0]).all() and table.widths[0] - count in (0, 1):
        entries = table.from_column(table.widths[0] - count)[0]
        if (entries.equals(b"0") | entries.equals(b"1")).all():
            raise source.error_at(table.lines, 0, "{} is a row of an adjacency matrix, not an arc")


def _require_plain_rows(source: Source, table: Table, delimiter: str, header: list[str]) -> None:
    """Refuse the layouts in which the first two columns are probably not the arcs."""
    rows = [table.row(index) for index in range(min(SAMPLE_ROWS, len(table.widths)))]
    names = {name for row in rows for name in row[:2]}
    thirds = [row[2] for row in rows if len(row) > 2 and row[2][:1].isalpha()]
    doubt = None
    if begins_with_id(header):
        doubt = "in rows like {}, the first column is an id; say which are the arcs with --columns"
    elif rows[0][0].count("(") > rows[0][0].count(")"):
        doubt = "in {}, it is unclear where the names end; quote them, or separate them by tabs"
    elif len(rows) > 1 and 2 * sum(third in names for third in thirds) >= len(rows):
        doubt = "in rows like {}, the third column holds nodes too; say which two with --columns"
    if doubt:
        raise source.error_at(table.lines, 0, doubt)
    if delimiter == " " and table.widths.min() != table.widths.max() and b"{" not in source.data:
        third = table.column(2)
        cause = "in {}, it is unclear where the names end; quote them, or say --columns 1,2"
        source.refuse(table.lines, (third.lengths > 0) & ~_NUMBER_STARTS[third.byte(0)], cause)


def _require_real_comments(source: Source, comments: Text, names: Text, delimiter: str) -> None:
    """Refuse a comment that may be an arc, because it starts with a node's name."""
    if suspects := set(names.take(_COMMENT_STARTS[names.byte(0)])):
        bad = np.array([_fields(line, delimiter)[0].strip() in suspects for line in comments], bool)
        source.refuse(comments, bad, "{} may be a comment or an arc; quote the name of a node")

"""Read edge lists. They have no standard, so every choice made here is also reported."""

from __future__ import annotations

import csv
import re
from collections import Counter

import numpy as np

from cutpaths.arrays import longs, offsets_of, require_size
from cutpaths.errors import counted, quoted
from cutpaths.formats.source import Source
from cutpaths.formats.table import Table
from cutpaths.graph import Graph
from cutpaths.text import Text, byte_set

_SAMPLE_LINES = 200
_MOST_TITLES = 5
_TAIL_WORDS = {"source", "from", "tail", "src", "start", "origin", "parent"}
_HEAD_WORDS = {"target", "to", "head", "dst", "dest", "destination", "end", "child", "sink"}
_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?")


def read_edge_list(source: Source, delimiter: str | None, header: bool | None) -> Graph:
    """One arc a line, from the first column to the second unless a header names others."""
    lines = _data_lines(source)
    if lines and (match := re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE)):
        lines, delimiter = lines[1:], delimiter or match[1]
    if not lines:
        raise source.error(None, "the file has no arcs")
    delimiter = delimiter or _find_delimiter(list(lines[:_SAMPLE_LINES]))
    if delimiter == " ":
        lines = lines.strip()
    lines = lines.take(lines.strip(f' \t"{delimiter}'.encode()).lengths > 0)
    if b'"' in source.data:
        table = _split_quoted(source, lines, delimiter)
    else:
        table = Table.split(lines, None if delimiter == " " else delimiter.encode())
    skipped, columns = _find_start(source, table, header)
    table = table.rows(slice(skipped, None))
    if not len(table.widths):
        raise source.error(None, "the file has a header, but no arcs")
    require_size(len(table.widths), "arcs")
    tails, heads = (table.column(index) for index in columns)
    apart = _DELIMITERS.get(delimiter, "spaces" if delimiter == " " else quoted(delimiter))
    missing = (tails.lengths == 0) | (heads.lengths == 0)
    source.refuse(table.lines, missing, f"expected two node names separated by {apart}, not {{}}")
    widths = table.widths
    if len(widths) > 2 and widths[-1] < widths[:-1].min() and source.is_cut_off(table.lines, -1):
        raise source.error_at(
            table.lines, -1, "the last line, {}, has fewer fields than the others"
        )
    if delimiter == " " and widths.min() != widths.max() and b"{" not in source.data:
        _require_numbers_after_names(source, table)
    if widths.max() > 2:
        used = " and ".join(str(index + 1) for index in columns)
        source.notes.append(f"arcs are columns {used}, separated by {apart}; the rest is ignored")
    ends = Text(
        tails.data,
        np.column_stack([tails.starts, heads.starts]).ravel(),
        np.column_stack([tails.stops, heads.stops]).ravel(),
    )
    del table, lines, tails, heads
    firsts = ends.first_equal()
    is_first = firsts == np.arange(len(firsts), dtype=np.int32)
    numbers = np.cumsum(is_first, dtype=np.int32)[firsts] - 1
    return Graph(numbers[0::2], numbers[1::2], ends.take(is_first).grouped(), source.notes)


def _data_lines(source: Source) -> Text:
    lines = source.filled_lines(b" ")
    is_comment = byte_set(b"#%")[lines.strip().byte(0)]
    is_comment[lines.starting(b"// ")] = True
    for value in (b"#N/A", b"#REF!", b"#NAME?", b"#VALUE!", b"#DIV/0!"):
        for row in lines.starting(value)[:1]:
            raise source.error_at(lines, row, "{} begins with a spreadsheet's error value")
    if not is_comment.all() and (count := int(is_comment[is_comment.argmin() :].sum())):
        source.notes.append(f"skipped {counted(count, 'comment line')} among the arcs")
    if any("undirected" in line.lower() for line in lines.take(is_comment)[:20]):
        source.notes.append("a comment calls the graph undirected; each line is still one arc")
    return lines.take(~is_comment)


def _find_delimiter(sample: list[str]) -> str:
    """The first of tab, semicolon, comma and bar that most lines have between their names."""
    bare = [re.sub(r'"[^"]*"', "q", line).strip() for line in sample]
    for delimiter in _DELIMITERS:
        fronts = [line.partition(delimiter)[0] for line in bare if delimiter in line]
        # One that comes only after two other separators belongs to an extra column.
        late = delimiter != "\t" and all(
            len(front.split()) > 2 or front.count(",") > 1 for front in fronts
        )
        if fronts and not late and (2 * len(fronts) > len(bare) or delimiter in bare[-1]):
            mixed = delimiter == "\t" and len(fronts) < len(bare)
            return " " if mixed and all(len(line.split()) == 2 for line in bare) else delimiter
    return " "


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


def _find_start(source: Source, table: Table, header: bool | None) -> tuple[int, tuple[int, int]]:
    """How many rows are titles or a header, and the columns of tails and heads."""
    rows = [table.row(index) for index in range(min(_SAMPLE_LINES, len(table.widths)))]
    if header is False or not rows:
        return 0, (0, 1)
    skipped, columns = int(bool(header)), (0, 1)
    for index, row in enumerate(rows[: _MOST_TITLES + 1]):
        named = _named_columns(row, [name for later in rows[index + 1 :] for name in later[:2]])
        if named and ((header and index == 0) or not _recurs(table, index, named)):
            skipped, columns = index + 1, named
            break
        if (
            index == skipped
            and _stands_out(row, rows[index + 1 :])
            and not _recurs(table, index, (0, 1))
        ):
            skipped += 1
    if skipped:
        shown = ", ".join(quoted(line) for line in table.lines[:skipped])
        source.notes.append(f"skipped as title or header: {shown} (--header no reads every line)")
    return skipped, columns


def _named_columns(row: list[str], below: list[str]) -> tuple[int, int] | None:
    words = [re.sub(r"node|vertex|name|id$|[^a-z0-9]", "", field.lower()) for field in row]
    tails = [index for index, word in enumerate(words) if word in _TAIL_WORDS]
    heads = [index for index, word in enumerate(words) if word in _HEAD_WORDS]
    if tails and heads:
        return tails[0], heads[0]
    # A header like gene1, gene2; unless the names below are of that form too.
    pair = re.fullmatch(r"(\D{3,})[1a]\t\1[2b]", "\t".join(row[:2]).lower())
    alike = pair and (not below or any(name.lower().startswith(pair[1]) for name in below))
    return (0, 1) if pair and not alike else None


def _stands_out(row: list[str], later: list[list[str]]) -> bool:
    """Whether a row differs in kind from those after it: in width, or with words over numbers."""
    body = later[min(_MOST_TITLES, len(later) // 2) :]
    if not body:
        return False
    if len(list(filter(None, row))) < 2:
        return not _NUMBER.fullmatch(row[0])
    if any(_NUMBER.fullmatch(field) for field in row[:2]):
        return False
    widths = Counter(map(len, body))
    if len(body) > 1 and len(widths) == 1 and len(row) not in widths:
        return True
    return any(
        field
        and not _NUMBER.fullmatch(field)
        and all(len(other) > column and _NUMBER.fullmatch(other[column]) for other in body)
        for column, field in enumerate(row)
    )


def _recurs(table: Table, index: int, columns: tuple[int, int]) -> bool:
    """Whether a row's names are also names in other rows, as a header's would not be."""
    row = table.row(index)
    names = [row[column].encode() for column in columns if column < len(row) and row[column]]
    return any(
        sum(table.column(column).equals(name).sum() for column in columns) > 1 for name in names
    )


def _require_numbers_after_names(source: Source, table: Table) -> None:
    """Rows of uneven width may hold names with spaces, which would be misread."""
    third = table.column(2)
    is_word = (third.lengths > 0) & ~byte_set(b"0123456789+-.#")[third.byte(0)]
    cause = (
        "in {}, it is unclear where the names end; quote them, or separate them by tabs or commas"
    )
    source.refuse(table.lines, is_word, cause)

"""Work out an edge list's layout from its first rows: delimiter, titles, header and columns."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from cutpaths.formats.streams.table import Table

SAMPLE_ROWS = 200
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}

Columns = tuple[int, int]

_MOST_TITLES = 5
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?")
# Names of the tail and head columns, the most telling first: start and end may well be times.
_COLUMN_NAMES = (
    ({"source", "src", "from", "tail"}, {"target", "dst", "dest", "destination", "to", "head"}),
    ({"origin", "parent", "source"}, {"destination", "dest", "child", "sink"}),
    ({"start"}, {"end"}),
)
_NUMBERED_PAIR = re.compile(r"(node|vertex|gene|protein|item|name|id)([ _]?)[1a]\t\1\2[2b]")


class Layout(NamedTuple):
    """How many rows come before the arcs, and the columns of tails and heads if a header shows."""

    skipped: int
    columns: Columns | None


def find_delimiter(sample: list[str]) -> str:
    """The first of tab, semicolon, comma and bar that most lines have between their names."""
    bare = [re.sub(r'"[^"]*"', "q", line).strip() for line in sample]
    words = [line.split() for line in bare]
    for delimiter in DELIMITERS:
        fronts = [line.partition(delimiter)[0] for line in bare if delimiter in line]
        if not fronts or (2 * len(fronts) <= len(bare) and delimiter not in bare[-1]):
            continue
        if delimiter == "\t":
            return " " if len(fronts) < len(bare) and all(len(w) == 2 for w in words) else "\t"
        in_extra_column = all(len(front.split()) > 2 or front.count(",") > 1 for front in fronts)
        in_names = all(
            len(line) > 1 and all(delimiter in word.strip(delimiter) for word in line[:2])
            for line in words
        )
        if not in_extra_column and not in_names:
            return delimiter
    return " "


def find_layout(table: Table, header: bool | None) -> Layout:
    """A row is skipped only if the caller says so, or if its names occur in no other row."""
    rows = [table.row(index) for index in range(min(SAMPLE_ROWS, len(table.widths)))]
    skipped = 0
    for index, row in enumerate(rows[: 0 if header is False else _MOST_TITLES + 1]):
        later = rows[index + 1 :]
        declared = bool(header) and index == skipped and len(list(filter(None, row))) > 1
        shift = _index_width(row, later)
        named = named_columns(row)
        if named and not declared:
            doubts = [(index, named), *((title, (0, 1)) for title in range(skipped, index))]
            named = None if any(_recurs(table, *doubt) for doubt in doubts) else named
        if declared or named or (index == skipped and shift and not row[0]):
            if named:
                moved = shift if row[0] else 0
                return Layout(index + 1, (named[0] + moved, named[1] + moved))
            return Layout(index + 1, (1, 2) if shift else None)
        if index == skipped and _stands_out(row, later) and not _recurs(table, index, (0, 1)):
            skipped += 1
            if shift and len(row) > 1 and ('"' in table.lines[index] or row[0] == "V1"):
                return Layout(skipped, (1, 2))
    return Layout(skipped, None)


def begins_with_id(header: list[str]) -> bool:
    """Whether a header calls its first column an id, and the next no such thing."""
    ids = [bool(re.search(r"(?i)(^|[\W_])(id|index)$", field)) for field in header]
    return len(ids) > 2 and ids[0] and not ids[1]


def named_columns(row: list[str]) -> Columns | None:
    """The columns that a header calls source and target, or the like."""
    words = [re.sub(r"node|vertex|name|id$|[^a-z0-9]", "", field.lower()) for field in row]
    for names in _COLUMN_NAMES:
        tails, heads = ([i for i, word in enumerate(words) if word in side] for side in names)
        if tails and heads:
            return tails[0], heads[0]
    return None


def _index_width(row: list[str], later: list[list[str]]) -> int:
    """1 if the rows begin with a row name, which pandas heads with nothing and R does not head."""
    unheaded = not row[0] or all(len(other) == len(row) + 1 for other in later)
    distinct = len({other[0] for other in later}) == len(later)
    return int(bool(later) and unheaded and distinct and len(later[0]) > 2 and any(row))


def _stands_out(row: list[str], later: list[list[str]]) -> bool:
    """Whether a row differs in kind from those after it: in width, or with words over numbers."""
    body = later[min(_MOST_TITLES, len(later) // 2) :]
    if not body:
        return False
    names = [name for other in later for name in other[:2]]
    if len(list(filter(None, row))) < 2:
        return not _NUMBER.fullmatch(row[0])
    if any(_NUMBER.fullmatch(field) for field in row[:2]):
        # pandas numbers the columns that have no names.
        return row[:2] == ["0", "1"] and not any(map(_NUMBER.fullmatch, names))
    if pair := _NUMBERED_PAIR.fullmatch("\t".join(row[:2]).lower()):
        return not any(name.lower().startswith(pair[1]) for name in names)
    widths = Counter(map(len, body))
    if len(later) > 1 and len(widths) == 1 and len(row) not in widths:
        return True
    return any(
        field
        and not _NUMBER.fullmatch(field)
        and all(len(other) > column and _NUMBER.fullmatch(other[column]) for other in body)
        for column, field in enumerate(row)
    )


def _recurs(table: Table, index: int, columns: Columns) -> bool:
    """Whether a row's names are also names in other rows, as a header's would not be."""
    row = table.row(index)
    names = [row[column].encode() for column in columns if column < len(row) and row[column]]
    ends = [table.column(column) for column in columns]
    return any(sum(end.equals(name).sum() for end in ends) > 1 for name in names)

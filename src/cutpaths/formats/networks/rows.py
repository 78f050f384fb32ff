"""The lines of a network's table, split into fields."""

from __future__ import annotations

import csv

import numpy as np

from cutpaths.base.arrays import longs, offsets_of, require_size
from cutpaths.base.errors import counted, quoted
from cutpaths.base.text import Text, byte_set
from cutpaths.formats.streams.source import Source
from cutpaths.formats.streams.table import Table

BLANKS = " "
"""As a delimiter, any run of spaces and tabs."""

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", BLANKS: "spaces"}
"""From the one that names are least likely to hold, to the most."""

COMMENT_STARTS = byte_set(b"#%")


def in_words(delimiter: str) -> str:
    """What lies between fields, for a message."""
    return DELIMITERS.get(delimiter, quoted(delimiter))


def lines_and_comments(source: Source) -> tuple[Text, Text]:
    """The lines that hold data, and those that are comments."""
    lines = source.filled_lines(b" ")
    is_comment = COMMENT_STARTS[lines.strip().byte(0)]
    is_comment[lines.starting(b"// ")] = True
    comments = lines.take(is_comment)
    for value in (b"#N/A", b"#REF!", b"#NAME?", b"#VALUE!", b"#DIV/0!"):
        for row in comments.starting(value)[:1]:
            raise source.error_at(comments, row, "{} begins with a spreadsheet's error value")
    if not is_comment.all() and (count := int(is_comment[is_comment.argmin() :].sum())):
        source.notes.append(f"skipped {counted(count, 'comment line')} among the arcs")
    return lines.take(~is_comment), comments


def split_rows(source: Source, lines: Text, delimiter: str, strict: bool = True) -> Table:
    """The rows that have a field. Unless `strict`, bad quotes are taken as they come."""
    if delimiter == BLANKS:
        lines = lines.strip()
    lines = lines.take(lines.strip(f' \t"{delimiter}'.encode()).lengths > 0)
    if not lines or source.data.find(b'"', int(lines.starts[0]), int(lines.stops[-1])) < 0:
        return Table.split(lines, None if delimiter == BLANKS else delimiter.encode())
    texts = ((line.replace("\t", " ") if delimiter == BLANKS else line) + "\n" for line in lines)
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True, strict=strict)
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


def arc_ends(source: Source, table: Table, columns: tuple[int, int], delimiter: str) -> Text:
    """The tail and then the head of each row."""
    widths, apart = table.widths, in_words(delimiter)
    if not len(widths):
        raise source.error(None, "the file has no arcs")
    require_size(len(widths), "arcs")
    tails, heads = (table.column(index) for index in columns)
    missing = (tails.lengths == 0) | (heads.lengths == 0)
    source.refuse(table.lines, missing, f"expected two node names separated by {apart}, not {{}}")
    if len(widths) > 2 and widths[-1] < widths[:-1].min() and source.is_cut_off(table.lines, -1):
        raise source.error_at(table.lines, -1, "the last line, {}, has too few fields")
    starts, stops = np.empty((2, 2 * len(widths)), np.int64)
    starts[0::2], starts[1::2] = tails.starts, heads.starts
    stops[0::2], stops[1::2] = tails.stops, heads.stops
    return Text(tails.data, starts, stops)

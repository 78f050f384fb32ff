"""Whole lines of a file, which any thread can parse and find fault with."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

import numpy as np

from cutpaths.base.arrays import Flags, Longs, flags, longs
from cutpaths.base.errors import FormatError, quoted
from cutpaths.base.splitting import split
from cutpaths.base.text import BLANKS, Text, byte_set

A = TypeVar("A")
B = TypeVar("B")

_LATER_LINE = re.compile(rb"\n[^\S\n]*\S")


class Chunk:
    """Some consecutive lines of the file called `name`, as UTF-8."""

    def __init__(self, name: str, data: bytes, lines_before: int = 0) -> None:
        self.name, self.data, self.lines_before = name, data, lines_before
        self._line_starts = longs([])

    def lines(self, blanks: bytes = b"") -> Text:
        """The lines, without `blanks` at either end. The last is what follows the last break."""
        lines = split(Text(self.data, longs([0]), longs([len(self.data)])), b"\n", blanks)[0]
        self._line_starts = lines.starts
        return lines

    def filled_lines(self, blanks: bytes = BLANKS) -> Text:
        """The lines that are not blank, without `blanks` at either end."""
        return filled(self.lines(blanks), BLANKS)

    def line_numbers(self, places: Longs) -> Longs:
        """The line of the file for each of some places in the `lines`."""
        return np.searchsorted(self._line_starts, places, "right") + self.lines_before

    def is_cut_off(self, fields: Text, row: int) -> bool:
        """Whether a field is on a last line that has no line break."""
        return self.data.find(b"\n", int(fields.stops[row])) < 0

    def is_last(self, fields: Text, row: int) -> bool:
        """Whether a field is on the last line here that is not blank."""
        return not _LATER_LINE.search(self.data, int(fields.stops[row]))

    def error(self, line: int | None, cause: str) -> FormatError:
        """The error for a cause at one line, or at none."""
        return FormatError(self.name, line, cause)

    def cite(self, fields: Text, row: int) -> Citation:
        """One of some fields of `data`, for a message."""
        line = int(self.line_numbers(fields.starts[[row]])[0])
        return Citation(self.name, line, fields[row], self.is_cut_off(fields, row))

    def first(self, fields: Text, bad: Flags) -> Citation | None:
        """The first of `fields` that is `bad`, if any is."""
        return self.cite(fields, int(bad.argmax())) if bad.any() else None

    def error_at(self, fields: Text, row: int, cause: str) -> FormatError:
        """The error for one of some fields of `data`; ``{}`` in the cause quotes the field."""
        return self.cite(fields, row).error(cause)

    def refuse(self, fields: Text, bad: Flags, cause: str) -> None:
        """Raise the error for the first of `fields` that is `bad`, if any is."""
        if found := self.first(fields, bad):
            raise found.error(cause)


class Citation:
    """A field and its line, which outlive their chunk."""

    def __init__(self, name: str, line: int, text: str, is_cut_off: bool) -> None:
        self._name, self.line, self.text, self.is_cut_off = name, line, text, is_cut_off

    def error(self, cause: str) -> FormatError:
        """The error for a cause here; ``{}`` in it quotes the field."""
        cause += " (is the file cut off?)" * self.is_cut_off
        return FormatError(self._name, self.line, cause.replace("{}", quoted(self.text), 1))


class Faults:
    """The first fault of each kind. The reader raises them in an order of its own, once it has
    seen the whole file, so that where chunks end has no bearing on the message.
    """

    def __init__(self) -> None:
        self._errors: dict[str, FormatError] = {}

    def add(self, kind: str, error: FormatError) -> None:
        """Keep an error, unless there is an earlier one of its kind."""
        self._errors.setdefault(kind, error)

    def find(self, kind: str, chunk: Chunk, fields: Text, bad: Flags, cause: str) -> None:
        """Keep the error for the first of `fields` that is `bad`, if any is."""
        if found := chunk.first(fields, bad):
            self.add(kind, found.error(cause))

    def extend(self, later: Faults) -> None:
        """Add the faults of a later chunk."""
        self._errors = later._errors | self._errors

    def refuse(self, *kinds: str) -> None:
        """Raise the error of the first of `kinds` that has one."""
        for kind in kinds:
            if kind in self._errors:
                raise self._errors[kind]


def filled(lines: Text, blanks: bytes) -> Text:
    """The lines that have more than `blanks`."""
    empty = np.flatnonzero(byte_set(b"\0" + blanks).take(lines.byte(0)))
    if (suspects := lines.take(empty)).lengths.any():
        empty = empty[suspects.strip(blanks).lengths == 0]
    if not len(empty) or empty[0] == len(lines) - len(empty):  # a slice copies nothing
        return lines[: len(lines) - len(empty)]
    return lines.take(~flags(len(lines), empty))


def on_all_cores(function: Callable[[A], B], items: Iterable[A]) -> Iterator[B]:
    """`map` over chunks or the like. A single one starts no thread."""
    items = iter(items)
    if len(firsts := list(islice(items, 2))) < 2:
        return map(function, firsts)
    from cutpaths.base.parallel import mapped, thread_count

    return mapped(function, chain(firsts, items), thread_count(None))

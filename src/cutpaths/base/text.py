"""Columns of strings as spans of one byte array, so that no Python object is made per row."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import overload

import numpy as np
from numpy.typing import NDArray

from cutpaths.base import text_kernels as kernels
from cutpaths.base.arrays import (
    Bytes,
    Flags,
    Floats,
    Indices,
    Ints,
    Longs,
    blank,
    frozen,
    longs,
    nones,
    offsets_of,
)

BLANKS = b" \t"
BATCH_BYTES = 1 << 25
"""About how much text a writer holds at once."""


class Text(Sequence[str]):
    """UTF-8 strings; string i is ``data[starts[i]:stops[i]]``."""

    def __init__(self, data: Bytes | bytes, starts: Indices, stops: Indices) -> None:
        # Always read-only: with one array type, each kernel compiles once.
        self.data = np.frombuffer(data, np.uint8) if isinstance(data, bytes) else frozen(data)
        self.starts, self.stops = longs(starts), longs(stops)

    @classmethod
    def packed(cls, data: Bytes | bytes, offsets: Indices) -> Text:
        """The consecutive strings of `data` that meet at `offsets`."""
        return cls(data, offsets[:-1], offsets[1:])

    @classmethod
    def of(cls, strings: Iterable[str]) -> Text:
        """A column of Python strings."""
        if isinstance(strings, Text):
            return strings
        encoded = [string.encode() for string in strings]
        return cls.packed(b"".join(encoded), offsets_of(longs([len(row) for row in encoded])))

    @classmethod
    def of_numbers(cls, values: Indices) -> Text:
        """Non-negative integers in decimal."""
        width = len(str(values.max(initial=0)))
        groups, rest = np.empty((len(values), (width + 3) // 4), np.uint32), longs(values)
        for column in reversed(range(groups.shape[1])):
            above = rest // 10**4
            groups[:, column], rest = _four_digits().take(rest - above * 10**4), above
        digits = np.ones(len(values), np.uint8)
        for power in range(1, width):
            digits += values >= 10**power
        stops = np.arange(1, len(values) + 1) * (4 * groups.shape[1])
        return cls(groups.reshape(-1).view(np.uint8), stops - digits, stops)

    @classmethod
    def of_decimals(cls, values: Floats) -> Text:
        """Non-negative numbers with two decimals, and nothing for NaN."""
        known = ~np.isnan(values)
        whole, cents = np.divmod(longs(np.rint(np.where(known, values, 0) * 100)), 100)
        return concatenate(cls.of_numbers(whole), b".", cls.of_numbers(cents + 100).cut(1)).where(
            known
        )

    def __len__(self) -> int:
        return len(self.starts)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Text: ...
    def __getitem__(self, index: int | slice) -> str | Text:
        if isinstance(index, slice):
            return self.take(index)
        return self.data[self.starts[index] : self.stops[index]].tobytes().decode(errors="replace")

    def __iter__(self) -> Iterator[str]:
        data = self.data.data
        for start, stop in zip(self.starts.tolist(), self.stops.tolist(), strict=True):
            yield str(data[start:stop], "utf-8", "replace")

    @property
    def lengths(self) -> Longs:
        """The number of bytes in each string."""
        return self.stops - self.starts

    def take(self, which: Indices | Flags | slice) -> Text:
        """Some of the strings."""
        if isinstance(which, np.ndarray) and which.dtype == np.bool_ and which.all():
            return self
        return Text(self.data, self.starts[which], self.stops[which])

    def followed_by(self, more: Text) -> Text:
        """These strings and then `more`, which shares their data."""
        starts, stops = np.append(self.starts, more.starts), np.append(self.stops, more.stops)
        return Text(self.data, starts, stops)

    def copied_with(self, more: Text) -> Text:
        """A compact copy of these strings and then `more`, which may have data of their own."""
        offsets = offsets_of(np.append(self.lengths, more.lengths))
        return Text.packed(np.append(self.to_bytes(), more.to_bytes()), offsets)

    def cut(self, front: int | Indices, back: int | Indices = 0) -> Text:
        """Each string without its first `front` and last `back` bytes."""
        starts = np.minimum(self.starts + front, self.stops)
        return Text(self.data, starts, np.maximum(self.stops - back, starts))

    def where(self, kept: Flags) -> Text:
        """Each string if it is `kept`, or else the empty string."""
        if kept.all():
            return self
        return Text(self.data, self.starts, np.where(kept, self.stops, self.starts))

    def byte(self, index: int) -> Bytes:
        """One byte of each string, counted as in a Python string; 0 where it is too short."""
        found = np.zeros(len(self), np.uint8)
        kernels.pick_bytes(self.data, self.starts, self.stops, index, found)
        return found

    def starting(self, prefix: bytes) -> Longs:
        """The positions of the strings that start with `prefix`."""
        rows = np.flatnonzero(self.byte(0) == prefix[0])
        for index in range(1, len(prefix)):
            rows = rows[self.take(rows).byte(index) == prefix[index]]
        return rows

    def equals(self, string: bytes) -> Flags:
        """Whether each string is `string`."""
        same = self.lengths == len(string)
        for index, byte in enumerate(string):
            same &= self.byte(index) == byte
        return same

    def strip(self, blanks: bytes = BLANKS) -> Text:
        """Each string without `blanks` at either end."""
        starts, stops = self.starts.copy(), self.stops.copy()
        kernels.strip(self.data, starts, stops, byte_set(blanks))
        return Text(self.data, starts, stops)

    def split(self, separators: bytes, keep_empty: bool = True) -> tuple[Text, Longs]:
        """All fields of all strings, and where among them each string's fields start."""
        offsets, table = np.zeros(len(self) + 1, np.int64), byte_set(separators)
        spans = (self.data, self.starts, self.stops, table, keep_empty, offsets)
        kernels.split(*spans, longs([]), longs([]))
        starts, stops = np.empty(offsets[-1], np.int64), np.empty(offsets[-1], np.int64)
        kernels.split(*spans, starts, stops)
        return Text(self.data, starts, stops), offsets

    def numbers(self) -> Floats:
        """Each string as a non-negative decimal number, or NaN."""
        values = np.empty(len(self), np.float64)
        kernels.read_numbers(self.data, self.starts, self.stops, values)
        return values

    def integers(self) -> Longs:
        """Each string as a non-negative integer below 2 ** 53, or null."""
        values = self.numbers()
        return longs(np.where((values < 2.0**53) & (values == np.floor(values)), values, -1))

    def first_equal(self) -> Ints:
        """For each string, the position of the first that equals it."""
        firsts = blank(len(self))
        table = nones(1 << (len(self) * 3 // 2).bit_length())
        kernels.find_first_equal(self.data, self.starts, self.stops, table, firsts)
        return firsts

    def positions_of(self, wanted: Text) -> Ints:
        """For each of `wanted`, which shares this column's data, its position here, or null."""
        firsts = self.followed_by(wanted).first_equal()[len(self) :]
        firsts[firsts >= len(self)] = -1
        return firsts

    def grouped(self, offsets: Indices | None = None) -> Text:
        """A compact copy, with the strings between consecutive `offsets` run together."""
        places = offsets_of(self.lengths)
        data = np.empty(places[-1], np.uint8)
        kernels.copy(self.data, self.starts, self.stops, data, places[:-1].copy())
        return Text.packed(data, places if offsets is None else places[offsets])

    def to_bytes(self) -> Bytes:
        """All strings run together."""
        return self.grouped().data


@cache
def _four_digits() -> NDArray[np.uint32]:
    """For each number below 10,000, its four digits as the bytes of one word."""
    digits = np.arange(10**4)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")
    return digits.astype(np.uint8).reshape(-1).view(np.uint32)


def byte_set(members: bytes) -> Flags:
    """A table that says of each byte whether it is one of `members`."""
    table = np.zeros(256, np.bool_)
    table[list(members)] = True
    return table


def concatenate(*parts: Text | bytes) -> Text:
    """Row by row, the parts run together; a constant part is the same in every row."""
    count = next(len(part) for part in parts if isinstance(part, Text))
    zeros = np.zeros(count, np.int64)
    columns = [p if isinstance(p, Text) else Text(p, zeros, zeros + len(p)) for p in parts]
    offsets = offsets_of(sum((column.lengths for column in columns), zeros))
    data, places = np.empty(offsets[-1], np.uint8), offsets[:-1].copy()
    for column in columns:
        kernels.copy(column.data, column.starts, column.stops, data, places)
    return Text.packed(data, offsets)


def choose(which: Indices | Flags, *strings: str) -> Text:
    """For each entry of `which`, the string that it numbers."""
    return Text.of(strings).take(longs(which))


def joined(items: Text, offsets: Indices, separator: bytes) -> Text:
    """The items between consecutive `offsets`, joined by `separator`."""
    return concatenate(items, separator).grouped(offsets).cut(0, len(separator))

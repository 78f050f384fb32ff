"""The byte loops behind `Text`. String i is always ``data[starts[i]:stops[i]]``."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import NONE, Bytes, Flags, Floats, Ints, Longs
from cutpaths.base.jit import AHEAD, kernel, wide
from cutpaths.base.pointers import bare, fetch

_ZERO, _POINT, _PLUS, _MINUS, _LOWER_E, _CASE_BIT = 48, 46, 43, 45, 101, 32


@kernel
def copy(data: Bytes, starts: Longs, stops: Longs, target: Bytes, places: Longs) -> None:
    """Copy each string to its place in `target`, and move that place past it."""
    rows = len(starts)
    data, starts, stops, target, places = bare((data, starts, stops, target, places))
    for row in range(rows):
        if row + AHEAD < rows:
            fetch(data, starts[row + AHEAD])
        start, place, length = starts[row], places[row], stops[row] - starts[row]
        for step in range(length):
            target[place + step] = data[start + step]
        places[row] = place + length


@kernel
def pick_bytes(data: Bytes, starts: Longs, stops: Longs, index: int, found: Bytes) -> None:
    """Each string's byte at `index`, from the end if negative, where it has one."""
    rows = len(starts)
    data, starts, stops, found = bare((data, starts, stops, found))
    for row in range(rows):
        place = (starts[row] if index >= 0 else stops[row]) + index
        if starts[row] <= place < stops[row]:
            found[row] = data[place]


@kernel
def strip(data: Bytes, starts: Longs, stops: Longs, blanks: Flags) -> None:
    """Narrow each span until neither end is a blank."""
    rows = len(starts)
    data, starts, stops, blanks = bare((data, starts, stops, blanks))
    for row in range(rows):
        start, stop = starts[row], stops[row]
        while start < stop and blanks[data[start]]:
            start += 1
        while start < stop and blanks[data[stop - 1]]:
            stop -= 1
        starts[row], stops[row] = start, stop


@kernel
def split(
    data: Bytes,
    starts: Longs,
    stops: Longs,
    separators: Flags,
    keep_empty: bool,
    offsets: Longs,
    field_starts: Longs,
    field_stops: Longs,
) -> None:
    """Count the fields up to each row, and record as many as there is room for."""
    rows, room, count = len(starts), len(field_starts), 0
    data, starts, stops, separators = bare((data, starts, stops, separators))
    offsets, field_starts, field_stops = bare((offsets, field_starts, field_stops))
    for row in range(rows):
        start, stop = starts[row], stops[row]
        while start <= stop:
            end = start
            while end < stop and not separators[data[end]]:
                end += 1
            if keep_empty or end > start:
                if count < room:
                    field_starts[count], field_stops[count] = start, end
                count += 1
            start = end + 1
        offsets[row + 1] = count


@kernel
def read_numbers(data: Bytes, starts: Longs, stops: Longs, values: Floats) -> None:
    """Parse digits with an optional point and exponent; anything else is NaN."""
    rows = len(starts)
    data, starts, stops, values = bare((data, starts, stops, values))
    for row in range(rows):
        place, stop = starts[row], stops[row]
        value, digits, divisor, growth = 0.0, 0, 1.0, 1.0  # growth is 10 after the point
        while place < stop:
            digit = wide(data[place]) - _ZERO
            if (digit >= 0) & (digit < 10):
                value, divisor, digits = value * 10 + digit, divisor * growth, digits + 1
            elif (digit == _POINT - _ZERO) & (growth == 1):
                growth = 10.0
            else:
                break
            place += 1
        if place + 1 < stop and data[place] | _CASE_BIT == _LOWER_E:
            sign = data[place + 1]
            place += 1 + (((sign == _PLUS) | (sign == _MINUS)) & (place + 2 < stop))
            exponent = 0.0
            while place < stop and (data[place] >= _ZERO) & (data[place] < _ZERO + 10):
                exponent = exponent * 10 + (data[place] - _ZERO)
                place += 1
            if sign == _MINUS:
                divisor *= 10.0**exponent
            else:
                value *= 10.0**exponent
        values[row] = value / divisor if (digits > 0) & (place == stop) else np.nan


@kernel
def find_first_equal(data: Bytes, starts: Longs, stops: Longs, table: Ints, firsts: Ints) -> None:
    """Open addressing: `table`, whose size is a power of two, holds each distinct string's row.

    Until its turn, firsts[row] is the slot at which the row's search begins.
    """
    rows, mask = len(starts), len(table) - 1
    data, starts, stops, table, firsts = bare((data, starts, stops, table, firsts))
    for row in range(rows):
        digest = np.uint64(stops[row] - starts[row])
        for place in range(starts[row], stops[row]):
            digest = (digest ^ np.uint64(data[place])) * np.uint64(0x9E3779B97F4A7C15)
        firsts[row] = wide(digest >> np.uint64(33)) & mask
    for row in range(rows):
        if row + 3 * AHEAD < rows:
            fetch(table, firsts[row + 3 * AHEAD])
            far, near = table[firsts[row + 2 * AHEAD]], table[firsts[row + AHEAD]]
            fetch(starts, far)
            fetch(stops, far)
            fetch(data, starts[near if near != NONE else row])
        start, length, slot = starts[row], stops[row] - starts[row], wide(firsts[row])
        while table[slot] != NONE:
            other, same = starts[table[slot]], 0
            if stops[table[slot]] - other == length:
                while same < length and data[start + same] == data[other + same]:
                    same += 1
                if same == length:
                    break
            slot = (slot + 1) & mask
        if table[slot] == NONE:
            table[slot] = row
        firsts[row] = table[slot]

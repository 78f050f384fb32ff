"""The byte loops behind `Text`. String i is always ``data[starts[i]:stops[i]]``."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import NONE, Bytes, Flags, Floats, Ints, Longs
from cutpaths.base.jit import AHEAD, kernel, prefetch

_ZERO, _POINT, _PLUS, _MINUS, _LOWER_E, _CASE_BIT = 48, 46, 43, 45, 101, 32


@kernel
def copy(data: Bytes, starts: Longs, stops: Longs, target: Bytes, places: Longs) -> None:
    """Copy each string to its place in `target`, and move that place past it."""
    for row in range(len(starts)):
        prefetch(data, starts[min(row + AHEAD, len(starts) - 1)])
        start, place, length = (
            np.uint64(starts[row]),
            np.uint64(places[row]),
            stops[row] - starts[row],
        )
        # Unsigned indices need no test for wrapping round, so the loop is vectorised.
        for step in range(length):
            target[place + np.uint64(step)] = data[start + np.uint64(step)]
        places[row] += length


@kernel
def pick_bytes(data: Bytes, starts: Longs, stops: Longs, index: int, found: Bytes) -> None:
    """Each string's byte at `index`, from the end if negative, where it has one."""
    for row in range(len(starts)):
        place = (starts[row] if index >= 0 else stops[row]) + index
        if starts[row] <= place < stops[row]:
            found[row] = data[place]


@kernel
def strip(data: Bytes, starts: Longs, stops: Longs, blanks: Flags) -> None:
    """Narrow each span until neither end is a blank."""
    for row in range(len(starts)):
        while starts[row] < stops[row] and blanks[data[starts[row]]]:
            starts[row] += 1
        while starts[row] < stops[row] and blanks[data[stops[row] - 1]]:
            stops[row] -= 1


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
    count = 0
    for row in range(len(starts)):
        start, stop = starts[row], stops[row]
        while start <= stop:
            end = start
            while end < stop and not separators[data[end]]:
                end += 1
            if keep_empty or end > start:
                if count < len(field_starts):
                    field_starts[count], field_stops[count] = start, end
                count += 1
            start = end + 1
        offsets[row + 1] = count


@kernel
def read_numbers(data: Bytes, starts: Longs, stops: Longs, values: Floats) -> None:
    """Parse digits with an optional point and exponent; anything else is NaN."""
    for row in range(len(starts)):
        place, stop = starts[row], stops[row]
        value, digits, divisor, past_point = 0.0, 0, 1.0, False
        while place < stop:
            if _ZERO <= data[place] < _ZERO + 10:
                value = value * 10 + (data[place] - _ZERO)
                divisor *= 10 if past_point else 1
                digits += 1
            elif data[place] == _POINT and not past_point:
                past_point = True
            else:
                break
            place += 1
        if place + 1 < stop and data[place] | _CASE_BIT == _LOWER_E:
            sign = data[place + 1]
            place += 2 if (sign == _PLUS or sign == _MINUS) and place + 2 < stop else 1  # noqa: SIM109
            exponent = 0.0
            while place < stop and _ZERO <= data[place] < _ZERO + 10:
                exponent = exponent * 10 + (data[place] - _ZERO)
                place += 1
            if sign == _MINUS:
                divisor *= 10.0**exponent
            else:
                value *= 10.0**exponent
        values[row] = value / divisor if digits and place == stop else np.nan


@kernel
def write_decimals(values: Longs, data: Bytes, starts: Longs, stops: Longs) -> None:
    """Write each value's digits backward from its stop."""
    for row in range(len(values)):
        value, place = values[row], stops[row]
        while value or place == stops[row]:
            place -= 1
            data[place] = _ZERO + value % 10
            value //= 10
        starts[row] = place


@kernel
def find_first_equal(data: Bytes, starts: Longs, stops: Longs, table: Ints, firsts: Ints) -> None:
    """Open addressing: `table`, whose size is a power of two, holds each distinct string's row.

    Until its turn, firsts[row] is the slot at which the row's search begins.
    """
    mask = len(table) - 1
    for row in range(len(starts)):
        digest = np.uint64(stops[row] - starts[row])
        for place in range(starts[row], stops[row]):
            digest = (digest ^ np.uint64(data[place])) * np.uint64(0x9E3779B97F4A7C15)
        firsts[row] = np.int64(digest >> np.uint64(33)) & mask
    last = len(starts) - 1
    for row in range(len(starts)):
        prefetch(table, firsts[min(row + 3 * AHEAD, last)])
        prefetch(starts, table[firsts[min(row + 2 * AHEAD, last)]])
        prefetch(stops, table[firsts[min(row + 2 * AHEAD, last)]])
        prefetch(data, starts[table[firsts[min(row + AHEAD, last)]]])
        start, length, slot = starts[row], stops[row] - starts[row], np.int64(firsts[row])
        while table[slot] != NONE:
            other, same = table[slot], 0
            if stops[other] - starts[other] == length:
                while same < length and data[start + same] == data[starts[other] + same]:
                    same += 1
                if same == length:
                    break
            slot = (slot + 1) & mask
        if table[slot] == NONE:
            table[slot] = row
        firsts[row] = table[slot]

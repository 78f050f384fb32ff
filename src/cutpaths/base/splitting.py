"""Split strings into trimmed fields in one pass, looking for separators 64 bytes at a time."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import Bytes, Flags, Longs, frozen
from cutpaths.base.bits import LANES, bytes_between, trailing_zeros
from cutpaths.base.jit import kernel
from cutpaths.base.pointers import bare
from cutpaths.base.text import Text, byte_set

_LIKELY_FIELD_BYTES = 4  # with its separator; shorter fields cost a second pass
_MOST_GUESSED = 1 << 20  # more fields are counted first, so as to ask for no memory in vain


def split(
    strings: Text, separators: bytes, blanks: bytes, keep_empty: bool = True
) -> tuple[Text, Longs]:
    """The fields between one or two `separators`, without `blanks` at either end.

    Beside them, where among the fields each string's start, and then where the last's stop.
    """
    offsets = np.zeros(len(strings) + 1, np.int64)
    room = len(strings) + int(strings.stops.sum() - strings.starts.sum()) // _LIKELY_FIELD_BYTES
    room = min(room, _MOST_GUESSED)
    data = strings.data
    if len(data) < LANES:
        data = frozen(np.append(data, np.zeros(LANES, np.uint8)))
    given = (data, strings.starts, strings.stops, byte_set(blanks))
    while True:
        starts, stops = np.empty(room, np.int64), np.empty(room, np.int64)
        _split(*given, separators[0], separators[-1], keep_empty, starts, stops, offsets)
        if (count := int(offsets[-1])) <= room:
            return Text(strings.data, starts[:count], stops[:count]), offsets
        room = count


@kernel
def _split(
    text: Bytes,
    starts: Longs,
    stops: Longs,
    blanks: Flags,
    one: int,
    other: int,
    keep_empty: bool,
    field_starts: Longs,
    field_stops: Longs,
    offsets: Longs,
) -> None:
    """Count the fields up to each row, and record as many as there is room for.

    `marks` has a bit for each separator not yet passed in the `LANES` bytes from `window`.
    The text has that many at least, and its `last` are read in place of any beyond them.
    """
    rows, last, room, count = len(starts), len(text) - LANES, len(field_starts), 0
    data, starts, stops, blanks = bare((text, starts, stops, blanks))
    field_starts, field_stops, offsets = bare((field_starts, field_stops, offsets))
    for row in range(rows):
        start, stop = starts[row], stops[row]
        window, marks = start - LANES, np.uint64(0)
        while start <= stop:
            while (marks == 0) & (window + LANES < stop):
                window += LANES
                place = window if window < last else last
                marks = bytes_between(text, place, one, one)
                marks |= bytes_between(text, place, other, other)
                marks >>= np.uint64(window - place)
            end = window + trailing_zeros(marks)
            end = end if end < stop else stop
            first, start, marks = start, end + 1, marks & (marks - np.uint64(1))
            while first < end and blanks[data[first]]:
                first += 1
            while first < end and blanks[data[end - 1]]:
                end -= 1
            if keep_empty | (first < end):
                if count < room:
                    field_starts[count], field_stops[count] = first, end
                count += 1
        offsets[row + 1] = count

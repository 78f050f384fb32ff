"""Number names in the order in which they first appear, a batch at a time.

A name of up to eight bytes has a key that no other has, so finding it costs one look at memory.
A longer one has a hash for its key, and is compared in full. The key's lowest byte tells which.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import SIZE_LIMIT, Bytes, Ints, Longs, Words, blank, require_size
from cutpaths.base.jit import AHEAD, kernel, wide
from cutpaths.base.piles import TextPile
from cutpaths.base.pointers import bare, fetch
from cutpaths.base.text import Text

_KEY_BYTES = 8
_BYTE_VALUES, _UPPER_BYTES = np.uint64(0x100), ~np.uint64(0xFF)
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # odd, and 2 ** 64 over the golden ratio
_FULLEST = 0.7  # past this share of its slots, linear probing slows down


class Keyed(NamedTuple):
    """Names with their keys, which any thread can work out."""

    names: Text
    keys: Words

    @classmethod
    def of(cls, names: Text) -> Keyed:
        """The keys of `names`."""
        keys = np.empty(len(names), np.uint64)
        _make_keys(names.data, names.starts, names.stops, keys)
        return cls(names, keys)


class NameIndex:
    """The distinct names so far."""

    def __init__(self) -> None:
        self._names = TextPile()
        self._slots = np.zeros(0, np.uint64)  # in pairs: a key or 0, and its name's number

    def __len__(self) -> int:
        return len(self._names)

    @property
    def names(self) -> Text:
        """The name of each number."""
        return self._names.text

    def numbers(self, batch: Keyed) -> Ints:
        """The number of each name. One that is new gets the next."""
        count = len(self)
        if count > 2 * SIZE_LIMIT:  # more than the ends of any graph's arcs, and still an int32
            require_size(count, "names")
        self._names.data.reserve(int(batch.names.lengths.sum()))
        self._names.offsets.reserve(len(batch.keys))
        size = 2 << int((count + len(batch.keys)) / _FULLEST + 1).bit_length()
        if size > len(self._slots):
            # Entered again in order, each name gets its old number and is copied onto itself.
            self._slots = np.zeros(size, np.uint64)
            self._entered(Keyed.of(self.names), 0)
        return self._entered(batch, count)

    def _entered(self, batch: Keyed, count: int) -> Ints:
        (names, keys), data, offsets = batch, self._names.data, self._names.offsets
        given, known = (names.data, names.starts, names.stops, keys), (data.room, offsets.room)
        numbers, shift = blank(len(keys)), np.uint64(66 - len(self._slots).bit_length())
        offsets.size = 1 + _enter(*given, *known, count, self._slots, shift, numbers)
        data.size = int(offsets.array[-1])
        return numbers


@kernel
def _make_keys(data: Bytes, starts: Longs, stops: Longs, keys: Words) -> None:
    """No key is 0, and no two names share a key whose lowest byte is not 0.

    Mixing spreads keys over their highest bits. It is one to one, and keeps that byte from 0.
    """
    rows = len(keys)
    data, starts, stops, keys = bare((data, starts, stops, keys))
    for row in range(rows):
        place, stop, key = starts[row], stops[row], np.uint64(0)
        is_exact, byte = stop - place <= _KEY_BYTES, np.uint64(0)
        base = _BYTE_VALUES if is_exact else _GOLDEN
        while place < stop:
            byte = np.uint64(data[place])
            key, is_exact, place = key * base + byte, is_exact & (byte != 0), place + 1
        key *= _GOLDEN
        key = (key ^ key >> np.uint64(32) & _UPPER_BYTES) * _GOLDEN
        keys[row] = key if is_exact & (byte != 0) else key & _UPPER_BYTES | _BYTE_VALUES


@kernel
def _enter(
    data: Bytes,
    starts: Longs,
    stops: Longs,
    keys: Words,
    text: Bytes,
    offsets: Longs,
    count: int,
    slots: Words,
    shift: np.uint64,
    numbers: Ints,
) -> int:
    """Find each name, or add it to the `count` in `text`; return their new count.

    A search begins at the pair that a key's highest bits number, and no free pair lies
    between there and the name's own.
    """
    rows, mask = len(numbers), len(slots) - 1
    data, starts, stops, keys = bare((data, starts, stops, keys))
    text, offsets, slots, numbers = bare((text, offsets, slots, numbers))
    for row in range(rows):
        key, start, length = keys[row], starts[row], stops[row] - starts[row]
        is_hash = key == key & _UPPER_BYTES
        if row + 3 * AHEAD < rows:
            fetch(slots, 2 * wide(keys[row + 3 * AHEAD] >> shift))
            if is_hash:
                fetch(offsets, wide(slots[2 * wide(keys[row + 2 * AHEAD] >> shift) + 1]))
                fetch(text, offsets[wide(slots[2 * wide(keys[row + AHEAD] >> shift) + 1])])
        slot = 2 * wide(key >> shift)
        while slots[slot] != 0:
            if slots[slot] == key:
                if not is_hash:
                    break
                number, same = wide(slots[slot + 1]), 0
                if offsets[number + 1] - offsets[number] == length:
                    while same < length and text[offsets[number] + same] == data[start + same]:
                        same += 1
                    if same == length:
                        break
            slot = (slot + 2) & mask
        if slots[slot] == 0:
            slots[slot], slots[slot + 1], place, step = key, count, offsets[count], 0
            while step < length:
                text[place + step] = data[start + step]
                step += 1
            count += 1
            offsets[count] = place + length
        numbers[row] = slots[slot + 1]
    return count

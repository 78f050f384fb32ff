"""Cut sequences that are nearly unitigs at the few places where they may branch or meet.

A *junction* is k - 1 bases. One that occurs once, on either strand, lies inside a unitig.
"""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.debruijn.kmers import MIXER, Word
from cutpaths.base.arrays import NONE, Bytes, Longs, offsets_of
from cutpaths.base.jit import kernel, subkernel, wide
from cutpaths.base.text import Text

_KEY_BASES = 30
"""A junction is known by so many bases at its middle. One that is taken for another is only cut."""

_SLOTS_PER_KEY = 8  # at least, so that most look-ups end at their first slot


def pieces_of(sequences: Text, k: int, most: int) -> Text | None:
    """The same k-mers, in pieces with no junction inside that recurs or is a palindrome.

    So a k-mer that recurs is a piece of its own. None if more than `most` junctions recur.
    The sequences have at least k letters, all of them bases.
    """
    margin = max(0, k - 1 - _KEY_BASES) // 2
    middles, size = sequences.cut(margin, margin), k - 1 - 2 * margin
    firsts = offsets_of(middles.lengths - size + 1)
    keys = np.empty(firsts[-1], np.int64)
    _list_keys(middles.data, middles.starts, middles.stops, size, keys)
    keys.sort()
    recurring = keys[1:][keys[1:] == keys[:-1]]
    if len(recurring) > most:
        return None
    table = np.full(2 << (_SLOTS_PER_KEY * len(recurring) // 2).bit_length(), NONE, np.int64)
    _list_keys(middles.data, middles.starts, middles.stops, size, keys)
    cuts = np.append(keys[: _list_cuts(recurring, table, keys)], [firsts[:-1], firsts[1:] - 1])
    cuts.sort()
    owners = np.searchsorted(firsts, cuts, "right") - 1
    places = cuts - firsts[owners] + sequences.starts[owners]
    is_piece = (owners[:-1] == owners[1:]) & (cuts[:-1] < cuts[1:])
    return Text(sequences.data, places[:-1][is_piece], places[1:][is_piece] + k - 1)


@kernel
def _list_keys(data: Bytes, starts: Longs, stops: Longs, size: int, keys: Longs) -> None:
    """For each `size` letters: twice the lesser code of their strands, plus 1 for a palindrome."""
    count, mask, top = 0, (1 << 2 * size) - 1, 2 * size - 2
    for row in range(len(starts)):
        ahead = back = 0
        for place in range(starts[row], stops[row]):
            code = wide(data[Word(place)]) >> 1 & 3  # a complement differs in the higher bit
            ahead, back = (ahead << 2 | code) & mask, back >> 2 | (code ^ 2) << top
            keys[Word(count)] = 2 * min(ahead, back) + (ahead == back)
            count += place - starts[row] >= size - 1


@subkernel
def _slot_of(key: int, table: Longs) -> Word:
    """The slot that holds a key, or else the empty one that would."""
    last = Word(len(table) - 1)
    slot = Word(key) * MIXER >> Word(32) & last
    while table[slot] != NONE and table[slot] != key:
        slot = slot + Word(1) & last
    return slot


@kernel
def _list_cuts(recurring: Longs, table: Longs, keys: Longs) -> int:
    """Write over the first of `keys` the positions of those that recur or are odd; count them."""
    for key in recurring:
        table[_slot_of(key, table)] = key
    count = 0
    for position in range(len(keys)):
        if keys[position] & 1 or table[_slot_of(keys[position], table)] != NONE:
            keys[count], count = position, count + 1
    return count

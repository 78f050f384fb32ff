"""The links between unitigs, from their first and last k-mers."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.debruijn.kmers import Shape, Word
from cutpaths.assembly.graphs.links import Links
from cutpaths.base.arrays import NONE, Ints, Longs, Words, blank, nones
from cutpaths.base.jit import AHEAD, kernel, prefetch

_MIXER = Word(0x9E3779B97F4A7C15)


def links_between(firsts: Words, lasts: Words, shape: Shape) -> Links:
    """A link from each node to every node that starts with its last k - 1 bases, in order.

    The k-mers are in two words each. Of a link and its twin, only the earlier is given.
    """
    high_mask, low_mask = map(Word, divmod(4 ** (shape.k - 1) - 1, 2**64))
    low, high = firsts.T
    offered = low >> Word(2) | high << Word(62), high >> Word(2)
    wanted = lasts[:, 0] & low_mask, lasts[:, 1] & high_mask
    bits = len(firsts).bit_length() + 1
    shift = Word(64 - bits)
    first_homes, last_homes = (
        ((a + b * _MIXER) * _MIXER >> shift).view(np.int64) for a, b in (offered, wanted)
    )
    # At most four nodes start with the same k - 1 bases.
    tails, heads = blank(4 * len(firsts)), blank(4 * len(firsts))
    count = _match(
        *offered,
        *wanted,
        first_homes,
        last_homes,
        nones(1 << bits),
        blank(len(firsts)),
        tails,
        heads,
    )
    return Links.with_overlap(tails[:count].copy(), heads[:count].copy(), shape.k - 1)


@kernel
def _match(
    first_low: Words,
    first_high: Words,
    last_low: Words,
    last_high: Words,
    first_homes: Longs,
    last_homes: Longs,
    table: Ints,
    later: Ints,
    tails: Ints,
    heads: Ints,
) -> int:
    """`table` has the least node whose first bases hash to each slot, and `later` the next."""
    last, count = len(later) - 1, 0
    for head in range(last, -1, -1):
        later[head], table[first_homes[head]] = table[first_homes[head]], head
    for tail in range(last + 1):
        prefetch(table, last_homes[min(tail + 2 * AHEAD, last)])
        soon = table[last_homes[min(tail + AHEAD, last)]]
        prefetch(later, soon)
        prefetch(first_low, soon)
        prefetch(first_high, soon)
        head = table[last_homes[tail]]
        while head != NONE:
            if (
                tail <= head ^ 1
                and first_low[head] == last_low[tail]
                and first_high[head] == last_high[tail]
            ):
                tails[count], heads[count] = tail, head
                count += 1
            head = later[head]
    return count

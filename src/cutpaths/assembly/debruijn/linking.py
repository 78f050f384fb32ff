"""The links between unitigs, from their first and last k-mers."""

from __future__ import annotations

from cutpaths.assembly.debruijn.kmers import (
    Code,
    Shape,
    Word,
    are_equal,
    digest_of,
    first_bases,
    last_bases,
    oriented,
)
from cutpaths.assembly.graphs.links import Links
from cutpaths.base.arrays import NONE, Ints, Words, blank, nones
from cutpaths.base.jit import AHEAD, kernel, prefetch, subkernel, wide


def links_between(kmers: Words, firsts: Ints, lasts: Ints, shape: Shape) -> Links:
    """A link from each strand to every strand that starts with its last k - 1 bases, in order.

    Strand v is the path from node firsts[v] to lasts[v]. Of a link and its twin,
    only the earlier is given.
    """
    # A table with twice as many slots as strands. At most four start with the same bases.
    table, later = nones(2 << len(firsts).bit_length()), blank(len(firsts))
    tails, heads = blank(4 * len(firsts)), blank(4 * len(firsts))
    offered, wanted = oriented(kmers, firsts, shape), oriented(kmers, lasts, shape)
    count = _match(offered, wanted, shape, table, later, tails, heads)
    return Links.with_overlap(tails[:count].copy(), heads[:count].copy(), shape.k - 1)


@subkernel
def _slot(bases: Code, table: Ints) -> int:
    return wide(digest_of(bases) >> Word(32)) & len(table) - 1


@kernel
def _match(
    firsts: Words, lasts: Words, shape: Shape, table: Ints, later: Ints, tails: Ints, heads: Ints
) -> int:
    """`table` has the least strand whose first bases hash to each slot, and `later` the next."""
    last, count = len(later) - 1, 0
    for head in range(last, -1, -1):
        slot = _slot(first_bases((firsts[head, 1], firsts[head, 0])), table)
        later[head], table[slot] = table[slot], head
    for tail in range(last + 1):
        soon = min(tail + AHEAD, last)
        soon = table[_slot(last_bases((lasts[soon, 1], lasts[soon, 0]), shape), table)]
        prefetch(later, soon)
        prefetch(firsts, soon)
        bases = last_bases((lasts[tail, 1], lasts[tail, 0]), shape)
        head = table[_slot(bases, table)]
        while head != NONE:
            if tail <= head ^ 1 and are_equal(
                first_bases((firsts[head, 1], firsts[head, 0])), bases
            ):
                tails[count], heads[count] = tail, head
                count += 1
            head = later[head]
    return count

"""Glue k-mers into unitigs, in a form and order that depend on the k-mers alone."""

from __future__ import annotations

from concurrent.futures import Executor

import numpy as np

from cutpaths.assembly.debruijn import kmers as codes
from cutpaths.assembly.debruijn.buckets import BUCKET_COUNT, Buckets, first_equal
from cutpaths.assembly.debruijn.kmers import Shape
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.base.arrays import NONE, Flags, Floats, Ints, Longs, Words, blank, flags, nones
from cutpaths.base.jit import kernel
from cutpaths.base.text import Text

_CHUNK_KMERS = 1 << 18


def compact(
    kmers: Words, counts: Ints, last_kmers: Text, shape: Shape, budget: int, pool: Executor
) -> tuple[Text, Floats]:
    """The sequence and depth of each unitig. None goes on past one of `last_kmers`."""
    following = _following(kmers, last_kmers, shape, budget, pool)
    nodes, offsets = blank(len(kmers)), np.zeros(len(kmers) + 1, np.int64)
    offsets = offsets[: _trace(following, kmers, flags(len(kmers)), nodes, offsets) + 1]
    del following
    sequences, depths = codes.spell(kmers, counts, nodes, offsets, shape)
    # Each unitig takes the strand with the lesser first k-mer, which also sorts them.
    ahead = codes.oriented(kmers, nodes[offsets[:-1]], shape)
    back = codes.oriented(kmers, nodes[offsets[1:] - 1] ^ 1, shape)
    turned = np.where(back[:, 1] == ahead[:, 1], back[:, 0] < ahead[:, 0], back[:, 1] < ahead[:, 1])
    order = np.lexsort(np.where(turned[:, None], back, ahead).T)
    return both_strands(sequences).take(2 * order + turned[order]), depths[order]


def _following(kmers: Words, last_kmers: Text, shape: Shape, budget: int, pool: Executor) -> Ints:
    """For each node, the next in its unitig, or null."""
    following = nones(2 * len(kmers))
    with Buckets(shape.width, budget) as buckets:

        def add(first: int) -> None:
            buckets.add(codes.junctions(kmers[first : first + _CHUNK_KMERS], first, shape))

        def glue(bucket: int) -> None:
            if pieces := list(buckets.pieces(bucket)):
                rows = np.concatenate(pieces)
                _glue(rows, first_equal(rows, shape.width), nones(len(rows)), following)

        list(pool.map(add, range(0, len(kmers), _CHUNK_KMERS)))
        # Three more rows at a junction make it look like a branch.
        buckets.add(np.repeat(_last_junctions(last_kmers, shape), 3, axis=0))
        list(pool.map(glue, range(BUCKET_COUNT)))
    return following


def _last_junctions(last_kmers: Text, shape: Shape) -> Words:
    """The junction row of each k-mer's last k - 1 bases, on the strand given."""
    strands = both_strands(last_kmers)
    turned = [back < ahead for ahead, back in zip(strands[::2], strands[1::2], strict=True)]
    rows = codes.junctions(codes.encode(last_kmers, shape), 0, shape)
    return rows[2 * np.arange(len(turned)) + np.array(turned, np.int64)]


@kernel
def _glue(rows: Words, firsts: Ints, partner: Ints, following: Ints) -> None:
    """Join two nodes whose junction has just their two rows, one for each strand of it.

    A junction that is its own reverse complement has rows of one strand only, so
    no unitig turns round in a hairpin. partner[first] is the first itself at a branch.
    """
    last = rows.shape[1] - 1
    for row in range(len(rows)):
        if firsts[row] != row:
            partner[firsts[row]] = row if partner[firsts[row]] == NONE else firsts[row]
    for row in range(len(rows)):
        if partner[row] != NONE:
            one, other = np.int64(rows[row, last]), np.int64(rows[partner[row], last])
            if (one ^ other) & 1:
                following[one >> 1], following[other >> 1] = other >> 1 ^ 1, one >> 1 ^ 1


@kernel
def _trace(following: Ints, kmers: Words, seen: Flags, nodes: Ints, offsets: Longs) -> int:
    """List the nodes of each unitig: first those with ends, then circles from their least k-mer."""
    size = count = 0
    high = kmers.shape[1] - 1
    for turn in range(2 * len(following)):
        start = turn if turn < len(following) else turn - len(following)
        if seen[start >> 1] or (turn < len(following) and following[start ^ 1] != NONE):
            continue
        if turn >= len(following):
            node, least = following[start], start >> 1
            while node != start:
                if (kmers[node >> 1, high], kmers[node >> 1, 0]) < (
                    kmers[least, high],
                    kmers[least, 0],
                ):
                    least = node >> 1
                node = following[node]
            start = 2 * least
        node, first = start, size
        while node != NONE and (node != start or size == first):
            nodes[size], seen[node >> 1] = node, True
            size += 1
            node = following[node]
        count += 1
        offsets[count] = size
    return count

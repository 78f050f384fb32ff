"""Glue k-mers into unitigs, in a form and order that depend on the k-mers alone."""

from __future__ import annotations

from concurrent.futures import Executor

import numpy as np

from cutpaths.assembly.debruijn import kmers as codes
from cutpaths.assembly.debruijn.buckets import Buckets, in_parts
from cutpaths.assembly.debruijn.kmers import FLIPPED, JOINED, NODE_SHIFT, Shape, Word
from cutpaths.assembly.debruijn.linking import links_between
from cutpaths.assembly.debruijn.tracing import paths
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.assembly.graphs.links import Links
from cutpaths.base.arrays import NONE, Floats, Ints, Longs, Words, blank
from cutpaths.base.jit import kernel, wide
from cutpaths.base.text import Text

_CHUNK_KMERS = 1 << 17
_PART_ROWS = 2048
_SLOTS_PER_ROW = 4


def compact(
    kmers: Words, counts: Ints, last_kmers: Text, shape: Shape, budget: int, pool: Executor
) -> tuple[Text, Floats, Links]:
    """The strands, depths and links of the unitigs. None goes on past one of `last_kmers`."""
    nodes, offsets = paths(kmers, _following(kmers, last_kmers, shape, budget, pool), shape)
    ends = np.column_stack([nodes[offsets[:-1]], nodes[offsets[1:] - 1] ^ 1]).ravel()
    # Each unitig takes the strand with the lesser first k-mer, which also sorts them.
    firsts = codes.oriented(kmers, ends, shape)
    ahead, back = firsts[::2], firsts[1::2]
    turned = np.where(back[:, 1] == ahead[:, 1], back[:, 0] < ahead[:, 0], back[:, 1] < ahead[:, 1])
    order = np.arange(0, len(ends), 2) + turned
    order = order[_sorting(firsts[order, 1], firsts[order, 0], shape)]
    strands, depths = codes.spell(kmers, counts, nodes, offsets, order, shape)
    ends = ends[np.column_stack([order, order ^ 1]).ravel()]
    firsts, lasts = (
        codes.oriented(kmers, some, shape) for some in (ends, ends[np.arange(len(ends)) ^ 1] ^ 1)
    )
    return strands, depths, links_between(firsts, lasts, shape)


def _sorting(high: Words, low: Words, shape: Shape) -> Longs:
    """The order of distinct k-mers."""
    return np.argsort(low) if shape.width == 1 else np.lexsort((low, high))


def _following(kmers: Words, last_kmers: Text, shape: Shape, budget: int, pool: Executor) -> Ints:
    """For each node, the next in its unitig, or null."""
    following, workspace = blank(2 * len(kmers)), Workspace()
    with Buckets(shape.width + 1, budget, workspace) as buckets:

        def add(first: int) -> None:
            chunk = kmers[first : first + _CHUNK_KMERS]
            rows = workspace.rows("junctions", 2 * len(chunk), shape.width + 1)
            buckets.add(codes.junctions(chunk, first, shape, following, rows))

        def glue(group: slice) -> None:
            (rows,) = buckets.loads(group, buckets.size(group))
            rows, offsets = in_parts(rows, _PART_ROWS, workspace)
            slots = 1 << (_SLOTS_PER_ROW * int(np.diff(offsets).max())).bit_length()
            table = workspace.array("table", slots, np.int32)
            _glue(rows, offsets, table, workspace.array("partners", len(rows), np.int32), following)

        list(pool.map(add, range(0, len(kmers), _CHUNK_KMERS)))
        # Three more rows at a junction make it look like a branch.
        buckets.add(np.repeat(_last_junctions(last_kmers, shape), 3, axis=0))
        list(pool.map(glue, buckets.groups()))
    return following


def _last_junctions(last_kmers: Text, shape: Shape) -> Words:
    """A junction row, not joined, for each k-mer's last k - 1 bases."""
    count = 2 * len(last_kmers)
    rows = np.empty((count, shape.width + 1), Word)
    rows = codes.junctions(codes.encode(last_kmers, shape), 0, shape, blank(count), rows)
    rows[:, -1] &= ~Word(JOINED)
    return rows[rows[:, -1] & Word(1 << NODE_SHIFT) == 0]


@kernel
def _glue(rows: Words, offsets: Longs, table: Ints, partners: Ints, following: Ints) -> None:
    """Leave two nodes joined just if their junction has no other, and one is on each strand.

    A junction that is its own reverse complement has rows of one strand only, so no
    unitig turns round in a hairpin. `table` holds each junction's first row in a part.
    That row's partner is the second, or itself at a branch; a later row's is itself.
    """
    last, mask = rows.shape[1] - 1, len(table) - 1
    for slot in range(len(table)):
        table[slot] = NONE
    for part in range(len(offsets) - 1):
        start = offsets[part]
        for row in range(start, offsets[part + 1]):
            low, high, tag = rows[row, 0], rows[row, last - 1], rows[row, last]
            slot = wide((tag >> Word(32)) * Word(0x9E3779B97F4A7C15) >> Word(32)) & mask
            first = table[slot]
            while first >= start and (rows[first, 0] != low or rows[first, last - 1] != high):
                slot = (slot + 1) & mask
                first = table[slot]
            if first < start:
                table[slot], partners[row] = row, NONE
            else:
                partners[first], partners[row] = row if partners[first] == NONE else first, row
    for row in range(len(rows)):
        if partners[row] != NONE:
            one, other = np.uint32(rows[row, last]), np.uint32(rows[partners[row], last])
            node, partner = np.int64(one >> NODE_SHIFT), np.int64(other >> NODE_SHIFT)
            if one & JOINED:
                following[node] = following[node + 3] = NONE
            elif (one ^ other) & (FLIPPED | JOINED) == FLIPPED:
                following[node], following[partner] = partner ^ 1, node ^ 1

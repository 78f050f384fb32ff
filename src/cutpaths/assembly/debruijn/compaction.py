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
            firsts, sizes, repeats = workspace.array("glue", 3 * len(rows), np.int32).reshape(3, -1)
            count = _find_repeats(rows, offsets, table, firsts, sizes, repeats)
            _glue(rows, repeats[:count], firsts, sizes, following)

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
def _find_repeats(
    rows: Words, offsets: Longs, table: Ints, firsts: Ints, sizes: Ints, repeats: Ints
) -> int:
    """List the rows that are not their junction's first, and those firsts; count each first's rows.

    `table` holds first rows. A slot that holds none of this part is empty.
    """
    last, mask, count = Word(rows.shape[1] - 1), Word(len(table) - 1), Word(0)
    for index in range(len(table)):
        table[index] = NONE
    for part in range(len(offsets) - 1):
        start = offsets[part]
        for row in range(Word(start), Word(offsets[part + 1])):
            low, high, sizes[row] = rows[row, 0], rows[row, last - Word(1)], 0
            slot = (rows[row, last] >> Word(32)) * Word(0x9E3779B97F4A7C15) >> Word(32) & mask
            while True:
                first = Word(start) + min(Word(table[slot] - start), row - Word(start))
                if not rows[first, 0] ^ low | rows[first, last - Word(1)] ^ high:
                    break
                slot = slot + Word(1) & mask
            table[slot], repeats[count], firsts[count] = first, row, first
            sizes[first] += 1
            count += Word(first != row)
    return int(count)


@kernel
def _glue(rows: Words, repeats: Ints, firsts: Ints, sizes: Ints, following: Ints) -> None:
    """Leave two nodes joined just if their junction has no other, and one is on each strand.

    A junction that is its own reverse complement has rows of one strand only, so no
    unitig turns round in a hairpin.
    """
    last = rows.shape[1] - 1
    for index in range(len(repeats)):
        one, other = np.uint32(rows[repeats[index], last]), np.uint32(rows[firsts[index], last])
        node, partner = wide(one >> NODE_SHIFT), wide(other >> NODE_SHIFT)
        if one & JOINED:
            following[node] = following[node + 3] = NONE
        if other & JOINED:
            following[partner] = following[partner + 3] = NONE
        elif sizes[firsts[index]] == 2 and (one ^ other) & (FLIPPED | JOINED) == FLIPPED:
            following[node], following[partner] = partner ^ 1, node ^ 1

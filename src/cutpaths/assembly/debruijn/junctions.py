"""Which k-mer follows which in a unitig, from the junctions of k - 1 bases at which they meet."""

from __future__ import annotations

from concurrent.futures import Executor

import numpy as np

from cutpaths.assembly.debruijn.buckets import Buckets, in_parts
from cutpaths.assembly.debruijn.kmers import (
    MIXER,
    Code,
    Shape,
    Word,
    are_equal,
    digest_of,
    encode,
    first_bases,
    last_bases,
    read_node,
)
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.arrays import NONE, Ints, Longs, Words, blank
from cutpaths.base.jit import kernel, subkernel, wide
from cutpaths.base.text import Text

# The low half of a junction row's last word: two flags, and a node above them.
_FLIPPED, _JOINED, _NODE_SHIFT = 1, 2, 2
_0, _1, _32 = Word(0), Word(1), Word(32)
_CHUNK_KMERS = 1 << 17  # their rows stay in the cache until they are sorted
_PART_ROWS = 2048  # with their table, they fit the second cache
_SLOTS_PER_ROW = 4  # so that few look-ups collide


def following_nodes(
    kmers: Words, last_kmers: Text, shape: Shape, budget: int, pool: Executor
) -> Ints:
    """For each node, the next in its unitig, or null."""
    following, workspace = blank(2 * len(kmers)), Workspace()
    with Buckets(shape.width + 1, budget, workspace) as buckets:

        def add(first: int) -> None:
            chunk = kmers[first : first + _CHUNK_KMERS]
            rows = workspace.rows("junctions", 2 * len(chunk), shape.width + 1)
            buckets.add(_rows_of(chunk, first, shape, following, rows))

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
    rows = _rows_of(encode(last_kmers, shape), 0, shape, blank(count), rows)
    rows[:, -1] &= ~Word(_JOINED)
    return rows[rows[:, -1] & Word(1 << _NODE_SHIFT) == 0]


def _rows_of(kmers: Words, first: int, shape: Shape, following: Ints, rows: Words) -> Words:
    """For both nodes of each k-mer, one of `rows` with its last k - 1 bases and one more word.

    That word has a hash of the bases, the node, and whether the bases are stored `_FLIPPED`.
    The k-mers are numbered from `first`. One that leads into the next row is joined to
    it in `following`, for now, and the two have one `_JOINED` row for that junction.
    """
    return rows[: _junctions(kmers, first, shape, following, rows)]


@kernel
def _junctions(kmers: Words, first: int, shape: Shape, following: Ints, rows: Words) -> int:
    """The reverse complement of a node's last k - 1 bases is the other node's first k - 1.

    A junction that is its own reverse complement is never flipped, and never joined.
    """
    count, joined = _0, False
    for row in range(len(kmers)):
        ahead, back, node = (
            read_node(kmers, 2 * row, shape),
            read_node(kmers, 2 * row + 1, shape),
            2 * (first + row),
        )
        following[Word(node + 1)] = node - 1 if joined else NONE
        _write_junction(
            last_bases(back, shape),
            first_bases(ahead),
            (node + 1) << _NODE_SHIFT,
            shape,
            rows,
            count,
        )
        count += Word(not joined)
        bases, other = last_bases(ahead, shape), first_bases(back)
        onward = first_bases(read_node(kmers, 2 * min(row + 1, len(kmers) - 1), shape))
        joined = (row + 1 < len(kmers)) & are_equal(bases, onward) & (not are_equal(bases, other))
        following[Word(node)] = node + 2 if joined else NONE
        _write_junction(bases, other, node << _NODE_SHIFT | _JOINED * joined, shape, rows, count)
        count += _1
    return int(count)


@subkernel
def _write_junction(
    bases: Code, back: Code, tag: int, shape: Shape, rows: Words, row: Word
) -> None:
    """Store the lesser of some bases and their reverse complement, and their hash above `tag`."""
    flipped = (back[0] < bases[0]) | ((back[0] == bases[0]) & (back[1] < bases[1]))
    high, low = min(back[0], bases[0]), bases[1] ^ (bases[1] ^ back[1]) * Word(flipped)
    digest = digest_of((high, low)) >> _32 << _32
    rows[row, len(shape.masks) - 1], rows[row, 0] = high, low
    rows[row, len(shape.masks)] = digest | Word(tag | _FLIPPED * flipped)


@kernel
def _find_repeats(
    rows: Words, offsets: Longs, table: Ints, firsts: Ints, sizes: Ints, repeats: Ints
) -> int:
    """List the rows that are not their junction's first, and those firsts; count each first's rows.

    `table` holds first rows. A slot that holds none of this part is empty.
    """
    last, mask, count = Word(rows.shape[1] - 1), Word(len(table) - 1), _0
    for index in range(len(table)):
        table[index] = NONE
    for part in range(len(offsets) - 1):
        start = offsets[part]
        for row in range(Word(start), Word(offsets[part + 1])):
            low, high, sizes[row] = rows[row, 0], rows[row, last - _1], 0
            slot = (rows[row, last] >> _32) * MIXER >> _32 & mask
            while True:
                first = Word(start) + min(Word(table[slot] - start), row - Word(start))
                if not rows[first, 0] ^ low | rows[first, last - _1] ^ high:
                    break
                slot = slot + _1 & mask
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
        node, partner = wide(one >> _NODE_SHIFT), wide(other >> _NODE_SHIFT)
        if one & _JOINED:
            following[node] = following[node + 3] = NONE
        if other & _JOINED:
            following[partner] = following[partner + 3] = NONE
        elif sizes[firsts[index]] == 2 and (one ^ other) & (_FLIPPED | _JOINED) == _FLIPPED:
            following[node], following[partner] = partner ^ 1, node ^ 1

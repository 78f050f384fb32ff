"""k-mers as rows of one or two 64-bit words, two bits a base, the last base lowest.

One of a k-mer and its reverse complement is stored. As k is odd the two always
differ: node 2i is row i, and node 2i + 1 is its reverse complement.
Every operand here is uint64, since mixing in a signed one changes the type.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Bytes, Flags, Floats, Ints, Longs, Words, blank, offsets_of
from cutpaths.base.bits import reversed_pairs
from cutpaths.base.jit import AHEAD, kernel, prefetch, subkernel, wide
from cutpaths.base.text import Text

LONGEST_K = 63

FLIPPED, JOINED, NODE_SHIFT = 1, 2, 2
"""The low half of a junction row's last word: two flags, and a node above them."""

Word = np.uint64
Code = tuple[Word, Word]  # some bases, as a high and a low word
_0, _2, _3, _32, _62, _64 = (Word(number) for number in (0, 2, 3, 32, 62, 64))
_MIXER, _OTHER_MIXER = Word(0x9E3779B97F4A7C15), Word(0xBF58476D1CE4E5B9)
_BASES, _OTHERS = int.from_bytes(b"ACGT", "little"), int.from_bytes(b"TGCA", "little")
_CODES = np.full(256, 4, np.uint8)
_CODES[list(b"ACGTacgt")] = [0, 1, 2, 3] * 2
NOT_BASES = bytes(np.flatnonzero(_CODES == 4).tolist())


class Shape(NamedTuple):
    """The bits of a k-mer in each of its words, the low one first.

    A tuple's length is part of its type, so kernels are compiled for one width at a time.
    """

    k: int
    masks: tuple[Word, ...]

    @classmethod
    def of(cls, k: int) -> Shape:
        """The shape of k-mers of length `k`."""
        return cls(int(k), tuple(Word(4 ** min(32, rest) - 1) for rest in range(k, 0, -32)))

    @property
    def width(self) -> int:
        """The number of words in a row."""
        return len(self.masks)


def encode(kmers: Text, shape: Shape) -> Words:
    """The row of each of some strings of k bases."""
    rows = np.zeros((len(kmers), shape.width), Word)
    for place in range(shape.k if len(kmers) else 0):
        codes = _CODES[kmers.data[kmers.stops - 1 - place]].astype(Word)
        rows[:, place // 32] |= codes << Word(2 * place % 64)
    return rows


def junctions(kmers: Words, first: int, shape: Shape, following: Ints, rows: Words) -> Words:
    """For both nodes of each k-mer, one of `rows` with its last k - 1 bases and one more word.

    That word has a hash of the bases, the node, and whether the bases are stored `FLIPPED`.
    The k-mers are numbered from `first`. One that leads into the next row is joined to
    it in `following`, for now, and the two have one `JOINED` row for that junction.
    """
    return rows[: _junctions(kmers, first, shape, following, rows)]


def oriented(kmers: Words, nodes: Ints, shape: Shape) -> Words:
    """The k-mer of each node as it reads on that node's strand, always in two words."""
    rows = np.empty((len(nodes), 2), Word)
    _orient(kmers, nodes, shape, rows)
    return rows


def circle_starts(kmers: Words, following: Ints, seen: Flags, shape: Shape) -> Ints:
    """The node with the least k-mer, on either strand, of each circle. All else is `seen`."""
    starts = blank(len(seen) - int(np.count_nonzero(seen)))
    return starts[: _find_circle_starts(kmers, following, seen.copy(), shape, starts)]


def spell(
    kmers: Words, counts: Ints, nodes: Ints, offsets: Longs, order: Longs, shape: Shape
) -> tuple[Text, Floats]:
    """Both strands and the mean count of each path of nodes between consecutive `offsets`.

    They come in `order`, which has twice a path's number, plus 1 to turn it round.
    """
    places = offsets_of(np.diff(offsets)[order >> 1] + shape.k - 1)
    size = 2 * int(places[-1])
    starts = np.column_stack([places[:-1], size - places[1:]])
    stops = np.column_stack([places[1:], size - places[:-1]])
    targets = np.empty(len(order), np.int64)
    targets[order >> 1] = np.where(order & 1, starts[:, 1], starts[:, 0])
    data, depths = np.empty(size, np.uint8), np.empty(len(order))
    _spell(kmers, counts, nodes, offsets, shape, targets, data, depths)
    return Text(data, starts.ravel(), stops.ravel()), depths[order >> 1]


@subkernel
def _read(kmers: Words, node: int, shape: Shape) -> Code:
    """A node's k-mer. As k is odd, no shift is by 0 or 64."""
    width, spare = len(shape.masks), Word(-2 * shape.k & 63)
    low, high = kmers[Word(node >> 1), 0], kmers[Word(node >> 1), width - 1]
    if node & 1 == 0:
        return high if width == 2 else _0, low
    upper, lower = reversed_pairs(~low), reversed_pairs(~high)
    if width == 1:
        return _0, upper >> spare
    return upper >> spare, lower >> spare | upper << (_64 - spare)


@kernel
def _junctions(kmers: Words, first: int, shape: Shape, following: Ints, rows: Words) -> int:
    """The reverse complement of a node's last k - 1 bases is the other node's first k - 1.

    A junction that is its own reverse complement is never flipped, and never joined.
    """
    count, joined = _0, False
    for row in range(len(kmers)):
        ahead, back, node = (
            _read(kmers, 2 * row, shape),
            _read(kmers, 2 * row + 1, shape),
            2 * (first + row),
        )
        following[Word(node + 1)] = node - 1 if joined else NONE
        _write_junction(
            _last(back, shape), _first(ahead), (node + 1) << NODE_SHIFT, shape, rows, count
        )
        count += Word(not joined)
        bases, other = _last(ahead, shape), _first(back)
        onward = _first(_read(kmers, 2 * min(row + 1, len(kmers) - 1), shape))
        joined = (row + 1 < len(kmers)) & _equal(bases, onward) & (not _equal(bases, other))
        following[Word(node)] = node + 2 if joined else NONE
        _write_junction(bases, other, node << NODE_SHIFT | JOINED * joined, shape, rows, count)
        count += Word(1)
    return int(count)


@subkernel
def _first(kmer: Code) -> Code:
    """The first k - 1 bases."""
    return kmer[0] >> _2, kmer[1] >> _2 | kmer[0] << _62


@subkernel
def _last(kmer: Code, shape: Shape) -> Code:
    """The last k - 1 bases."""
    mask = shape.masks[-1] >> _2
    return (kmer[0] & mask, kmer[1]) if len(shape.masks) == 2 else (_0, kmer[1] & mask)


@subkernel
def _equal(one: Code, other: Code) -> bool:
    return bool((one[0] == other[0]) & (one[1] == other[1]))


@subkernel
def _write_junction(
    bases: Code, back: Code, tag: int, shape: Shape, rows: Words, row: Word
) -> None:
    """Store the lesser of some bases and their reverse complement, and their hash above `tag`."""
    flipped = (back[0] < bases[0]) | ((back[0] == bases[0]) & (back[1] < bases[1]))
    high, low = min(back[0], bases[0]), bases[1] ^ (bases[1] ^ back[1]) * Word(flipped)
    digest = low * _MIXER + high
    digest = (digest ^ digest >> _32) * _OTHER_MIXER >> _32 << _32
    rows[row, len(shape.masks) - 1], rows[row, 0] = high, low
    rows[row, len(shape.masks)] = digest | Word(tag | FLIPPED * flipped)


@kernel
def _orient(kmers: Words, nodes: Ints, shape: Shape, rows: Words) -> None:
    """`_read` for each node."""
    for index in range(len(nodes)):
        rows[index, 1], rows[index, 0] = _read(kmers, wide(nodes[index]), shape)


@kernel
def _find_circle_starts(
    kmers: Words, following: Ints, seen: Flags, shape: Shape, starts: Ints
) -> int:
    """Go round from each k-mer that is not yet seen."""
    count = 0
    for row in range(len(seen)):
        if seen[row]:
            continue
        node = start = 2 * row
        least_high = least_low = ~_0
        while not seen[node >> 1]:
            seen[node >> 1] = True
            for strand in range(2):
                high, low = _read(kmers, node ^ strand, shape)
                if high < least_high or (high == least_high and low < least_low):
                    start, least_high, least_low = node ^ strand, high, low
            node = wide(following[node])
        starts[count] = start
        count += 1
    return count


@kernel
def _spell(
    kmers: Words,
    counts: Ints,
    nodes: Ints,
    offsets: Longs,
    shape: Shape,
    targets: Longs,
    data: Bytes,
    depths: Floats,
) -> None:
    """A path's first node gives k - 1 bases, and then each node gives its last.

    `data` is its own reverse complement, so a base is written in both halves.
    """
    top, end = Word(2 * shape.k - 2 & 63), len(data) - 1
    for path in range(len(depths)):
        place, soon = targets[path], targets[min(path + 2, len(depths) - 1)]
        prefetch(data, soon)
        prefetch(data, end - soon)
        high, low = _read(kmers, wide(nodes[offsets[path]]), shape)
        for base in range(shape.k - 1, 0, -1):
            code = wide((high if base >= 32 else low) >> Word(2 * base & 63) & _3)
            data[Word(place)], data[Word(end - place)] = _BASES >> 8 * code, _OTHERS >> 8 * code
            place += 1
        total = 0
        for step in range(offsets[path], offsets[path + 1]):
            soon = nodes[Word(min(step + 4 * AHEAD, len(nodes) - 1))] >> 1
            prefetch(kmers, soon)
            prefetch(counts, soon)
            row, reverse = Word(nodes[Word(step)] >> 1), Word(nodes[Word(step)] & 1)
            word = kmers[row, reverse * Word(len(shape.masks) - 1)]
            code = wide((word >> reverse * top ^ reverse * _3) & _3)
            data[Word(place)], data[Word(end - place)] = _BASES >> 8 * code, _OTHERS >> 8 * code
            total += counts[row]
            place += 1
        depths[path] = total / (offsets[path + 1] - offsets[path])

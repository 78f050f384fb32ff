"""k-mers as rows of one or two 64-bit words, two bits a base, the last base lowest.

Only the lesser of a k-mer and its reverse complement is stored. As k is odd the
two always differ: node 2i is row i, and node 2i + 1 is its reverse complement.
Every operand here is uint64, since mixing in a signed one changes the type.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import Bytes, Floats, Ints, Longs, Words, offsets_of
from cutpaths.base.jit import kernel, subkernel, wide
from cutpaths.base.text import Text

LONGEST_K = 63

Word = np.uint64
_0, _1, _2, _3, _62, _64 = (Word(number) for number in (0, 1, 2, 3, 62, 64))
_BASES = np.frombuffer(b"ACGT", np.uint8).copy()
_CODES = np.full(256, 4, np.uint8)
_CODES[list(b"ACGTacgt")] = [0, 1, 2, 3] * 2
NOT_BASES = bytes(np.flatnonzero(_CODES == 4).tolist())


class Shape(NamedTuple):
    """Masks for one k, each as a low and a high word."""

    k: int
    width: int  # words in a row
    low_mask: Word
    high_mask: Word
    low_top: Word  # the lower bit of the first base
    high_top: Word

    @classmethod
    def of(cls, k: int) -> Shape:
        """The shape of k-mers of length `k`."""
        mask, top = divmod(4**k - 1, 2**64), divmod(4 ** (k - 1), 2**64)
        return cls(k, 1 + (k > 32), Word(mask[1]), Word(mask[0]), Word(top[1]), Word(top[0]))


def encode(sequences: Text, shape: Shape) -> Words:
    """Every k-mer of `sequences` that has only the letters ACGT."""
    rows = np.empty(((sequences.lengths - shape.k + 1).clip(0).sum(), shape.width), Word)
    return rows[: _encode(sequences.data, sequences.starts, sequences.stops, _CODES, shape, rows)]


def junctions(kmers: Words, first: int, shape: Shape) -> Words:
    """For both nodes of each k-mer, a row with its last k - 1 bases and one more word.

    That word is twice the node, plus 1 if the bases are stored reverse-complemented.
    The k-mers are numbered from `first`.
    """
    rows = np.empty((2 * len(kmers), shape.width + 1), Word)
    _junctions(kmers, first, shape, rows)
    return rows


def oriented(kmers: Words, nodes: Ints, shape: Shape) -> Words:
    """The k-mer of each node as it reads on that node's strand, always in two words."""
    rows = np.empty((len(nodes), 2), Word)
    _orient(kmers, nodes, shape, rows)
    return rows


def spell(
    kmers: Words, counts: Ints, nodes: Ints, offsets: Longs, shape: Shape
) -> tuple[Text, Floats]:
    """The sequence and the mean count of each path of nodes between consecutive `offsets`."""
    places = offsets_of(np.diff(offsets) + shape.k - 1)
    data, depths = np.empty(places[-1], np.uint8), np.empty(len(offsets) - 1)
    _spell(kmers, counts, nodes, offsets, shape, _BASES, data, depths)
    return Text.packed(data, places), depths


@kernel
def _encode(
    data: Bytes, starts: Longs, stops: Longs, codes: Bytes, shape: Shape, rows: Words
) -> int:
    """Roll the last k bases and their reverse complement along; `run` counts the valid ones."""
    count = 0
    for record in range(len(starts)):
        low = high = back_low = back_high = _0
        run = 0
        for place in range(starts[record], stops[record]):
            code = Word(codes[data[place]])
            if code > _3:
                run = 0
                continue
            high = (high << _2 | low >> _62) & shape.high_mask
            low = (low << _2 | code) & shape.low_mask
            back_low = back_low >> _2 | back_high << _62 | (code ^ _3) * shape.low_top
            back_high = back_high >> _2 | (code ^ _3) * shape.high_top
            run += 1
            if run >= shape.k:
                forward = (high < back_high) | ((high == back_high) & (low < back_low))
                rows[count, shape.width - 1] = high if forward else back_high
                rows[count, 0] = low if forward else back_low
                count += 1
    return count


@subkernel
def _reversed_word(word: Word) -> Word:
    """The 32 bases of a word in reverse order, by swapping ever larger blocks."""
    word = (word >> _2 & Word(0x3333333333333333)) | (word & Word(0x3333333333333333)) << _2
    word = (word >> Word(4) & Word(0x0F0F0F0F0F0F0F0F)) | (word & Word(0x0F0F0F0F0F0F0F0F)) << Word(
        4
    )
    word = (word >> Word(8) & Word(0x00FF00FF00FF00FF)) | (word & Word(0x00FF00FF00FF00FF)) << Word(
        8
    )
    word = (word >> Word(16) & Word(0xFFFF0000FFFF)) | (word & Word(0xFFFF0000FFFF)) << Word(16)
    return word >> Word(32) | word << Word(32)


@subkernel
def _read(kmers: Words, node: int, shape: Shape) -> tuple[Word, Word]:
    """The low and high word of a node's k-mer. As k is odd, no shift is by 0 or 64."""
    low, high = kmers[node >> 1, 0], kmers[node >> 1, shape.width - 1] & shape.high_mask
    if node & 1 == 0:
        return low, high
    spare = Word(64 * shape.width - 2 * shape.k)
    upper, lower = _reversed_word(~low), _reversed_word(~high)
    if shape.width == 1:
        return upper >> spare, _0
    return lower >> spare | upper << (_64 - spare), upper >> spare


@kernel
def _junctions(kmers: Words, first: int, shape: Shape, rows: Words) -> None:
    """The reverse complement of a node's last k - 1 bases is the other node's first k - 1."""
    for node in range(len(rows)):
        low, high = _read(kmers, node, shape)
        low, high = low & ~(shape.low_top * _3), high & ~(shape.high_top * _3)
        back_low, back_high = _read(kmers, node ^ 1, shape)
        back_low, back_high = back_low >> _2 | back_high << _62, back_high >> _2
        flipped = (back_high < high) | ((back_high == high) & (back_low < low))
        rows[node, shape.width - 1] = back_high if flipped else high
        rows[node, 0] = back_low if flipped else low
        rows[node, shape.width] = 2 * (2 * first + node) + flipped


@kernel
def _orient(kmers: Words, nodes: Ints, shape: Shape, rows: Words) -> None:
    """`_read` for each node."""
    for index in range(len(nodes)):
        rows[index, 0], rows[index, 1] = _read(kmers, wide(nodes[index]), shape)


@kernel
def _spell(
    kmers: Words,
    counts: Ints,
    nodes: Ints,
    offsets: Longs,
    shape: Shape,
    bases: Bytes,
    data: Bytes,
    depths: Floats,
) -> None:
    """A path's first node gives k - 1 bases, and then each node gives its last."""
    place = 0
    for path in range(len(depths)):
        low, high = _read(kmers, wide(nodes[offsets[path]]), shape)
        for base in range(shape.k - 1, 0, -1):
            data[place] = bases[(high if base >= 32 else low) >> Word(2 * base % 64) & _3]
            place += 1
        total, top = 0, Word(2 * (shape.k - 1) % 64)
        for step in range(offsets[path], offsets[path + 1]):
            row, reverse = nodes[step] >> 1, nodes[step] & 1
            last, first = kmers[row, 0] & _3, kmers[row, shape.width - 1] >> top & _3
            data[place] = bases[first ^ _3 if reverse else last]
            total += counts[row]
            place += 1
        depths[path] = total / (offsets[path + 1] - offsets[path])

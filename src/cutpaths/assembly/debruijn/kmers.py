"""k-mers as rows of one or two 64-bit words, two bits a base, the last base lowest.

One of a k-mer and its reverse complement is stored. As k is odd the two always
differ: node 2i is row i, and node 2i + 1 is its reverse complement.
Every operand here is uint64, since mixing in a signed one changes the type.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import Ints, Words
from cutpaths.base.bits import reversed_pairs
from cutpaths.base.jit import kernel, subkernel, wide
from cutpaths.base.text import Text

LONGEST_K = 63

Word = np.uint64
Code = tuple[Word, Word]  # some bases, as a high and a low word
MIXER, OTHER_MIXER = Word(0x9E3779B97F4A7C15), Word(0xBF58476D1CE4E5B9)
"""Odd and without pattern: the top bits of a product with one depend on all bits of a word."""

_0, _2, _3, _32, _62, _64 = (Word(number) for number in (0, 2, 3, 32, 62, 64))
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


def oriented(kmers: Words, nodes: Ints, shape: Shape) -> Words:
    """The k-mer of each node as it reads on that node's strand, always in two words."""
    rows = np.empty((len(nodes), 2), Word)
    _orient(kmers, nodes, shape, rows)
    return rows


def reverse_complements(kmers: Words, shape: Shape) -> Words:
    """The row of each k-mer's other strand."""
    return oriented(kmers, np.arange(1, 2 * len(kmers), 2, dtype=np.int32), shape)[:, : shape.width]


@subkernel
def read_node(kmers: Words, node: int, shape: Shape) -> Code:
    """A node's k-mer. As k is odd, no shift is by 0 or 64."""
    width, spare = len(shape.masks), Word(-2 * shape.k & 63)
    low, high = kmers[Word(node >> 1), 0], kmers[Word(node >> 1), width - 1]
    if node & 1 == 0:
        return high if width == 2 else _0, low
    upper, lower = reversed_pairs(~low), reversed_pairs(~high)
    if width == 1:
        return _0, upper >> spare
    return upper >> spare, lower >> spare | upper << (_64 - spare)


@subkernel
def first_bases(kmer: Code) -> Code:
    """The first k - 1 bases."""
    return kmer[0] >> _2, kmer[1] >> _2 | kmer[0] << _62


@subkernel
def last_bases(kmer: Code, shape: Shape) -> Code:
    """The last k - 1 bases."""
    mask = shape.masks[-1] >> _2
    return (kmer[0] & mask, kmer[1]) if len(shape.masks) == 2 else (_0, kmer[1] & mask)


@subkernel
def are_equal(one: Code, other: Code) -> bool:
    """Compares without a branch."""
    return bool((one[0] == other[0]) & (one[1] == other[1]))


@subkernel
def digest_of(bases: Code) -> Word:
    """A hash, whose top half is good."""
    digest = bases[1] * MIXER + bases[0]
    return (digest ^ digest >> _32) * OTHER_MIXER


@kernel
def _orient(kmers: Words, nodes: Ints, shape: Shape, rows: Words) -> None:
    """`read_node` for each node."""
    for index in range(len(nodes)):
        rows[index, 1], rows[index, 0] = read_node(kmers, wide(nodes[index]), shape)

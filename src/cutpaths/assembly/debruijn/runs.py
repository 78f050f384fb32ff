"""Cut sequences into runs: consecutive k-mers that have the same minimizer.

A k-mer's minimizer is the least hash of the m-mers in it, on either strand. So
all copies of a k-mer reach one bucket, and about ten travel in one row.

That row has twice a k-mer's words. It holds the bases, two bits each, the first
lowest. The top three bytes are a bucket, a part and the number of k-mers.

Sequences are copied to a small block. Most steps are then a loop over the block
with no branch, which the compiler turns into vector code.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cutpaths.assembly.debruijn.kmers import Shape, Word
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.arrays import Bytes, Ints, Longs, Words, blank
from cutpaths.base.bits import LANES, bytes_between, trailing_zeros
from cutpaths.base.jit import kernel, subkernel, wide
from cutpaths.base.text import Text

Hashes = NDArray[np.uint16]

LENGTH_SHIFT = Word(40)
"""Where in a run's last word the byte with its number of k-mers is."""

_TAG_BASES = 12  # what would fit in the top three bytes
_LONGEST_M = 10  # the longest runs without a repeat then just fit a row at k = 31 and k = 63
_SHORTEST_HASHED_K = 9  # shorter k-mers are so few that they all share one minimizer
_BLOCK = 4096  # letters; with their hashes they fit the fastest cache
_MARGIN = 256  # past a block's end, for steps that look ahead by up to a row's bases
_BROKEN = 0  # the hash of an m-mer with a letter that is no base, and so its k-mers' minimizer
_MIXERS = tuple(map(np.uint16, (0x9E37, 0x79B9, 0x7F4B, 0x2545)))  # odd, with no pattern
_SEED = 0x5BD1  # keeps poly-A and palindromes from having the least hash
_A, _C, _G, _T = b"acgt"
# Entry [n, w] covers those of a run's first n bases that are in its word w.
_MASKS = np.array(
    [[4 ** min(32, max(0, n - 32 * w)) - 1 for w in range(4)] for n in range(128)], Word
)


class _Block(NamedTuple):
    """Work arrays, each with an entry for each place in a block unless it says otherwise."""

    letters: Bytes
    marks: Bytes
    ahead: Bytes  # the four bases from here on, the first lowest
    back: Bytes  # the same of their reverse complement
    packed: Bytes  # every fourth entry of `ahead`
    words: Words  # the same memory as `packed`
    hashes: Hashes  # two rows, which take turns
    cuts: Ints  # an entry for each run


def runs_of(sequences: Text, shape: Shape, workspace: Workspace) -> Words:
    """Runs that hold once each k-mer of `sequences` that has only the letters ACGT."""
    size, columns = _BLOCK + _MARGIN, 2 * shape.width
    letters, marks, ahead, back, packed = np.zeros((5, size), np.uint8)
    hashes, cuts = np.zeros((2, size), np.uint16), blank(size)
    block = _Block(letters, marks, ahead, back, packed, packed.view(Word), hashes, cuts)
    rows = workspace.rows("runs", int(sequences.lengths.sum()) + 1, columns)
    spans = (sequences.data, sequences.starts, sequences.stops)
    return rows[: _split(*spans, shape, block, _MASKS, rows)]


def single_runs(reverse_complements: Words, shape: Shape) -> Words:
    """A run for each of some k-mers, with no bucket."""
    rows = np.zeros((len(reverse_complements), 2 * shape.width), Word)
    rows[:, : shape.width] = reverse_complements ^ np.array(shape.masks)
    rows[:, -1] = Word(1) << LENGTH_SHIFT
    return rows


@kernel
def _split(
    data: Bytes, starts: Longs, stops: Longs, shape: Shape, block: _Block, masks: Words, rows: Words
) -> int:
    """Write the runs of one block after another, and count them."""
    m = min(_LONGEST_M, shape.k // 4 * 2 if shape.k >= _SHORTEST_HASHED_K else 2)
    count, record, done = wide(0), wide(0), wide(0)
    while record < len(starts):
        size, record, done = _fill(data, starts, stops, record, done, shape.k, block.letters)
        _pack(block, size)
        _hash_mmers(block, size, m)
        minimizers = block.hashes[_window_minima(block.hashes, size, shape.k - m + 1)]
        cut_count = _find_cuts(minimizers, size, block.marks, block.cuts)
        count = _write_runs(block, minimizers, cut_count, shape, masks, rows, count)
    return count


@subkernel
def _fill(
    data: Bytes, starts: Longs, stops: Longs, record: int, done: int, k: int, letters: Bytes
) -> tuple[int, int, int]:
    """Copy sequences, a zero after each, from the k-mer after the first `done` of `record`.

    Gives the number of places filled, and where to go on.
    """
    size = 0
    for _ in range(record, len(starts)):
        if size + k >= _BLOCK:
            break
        start = starts[record] + done
        length = min(stops[record] - start, _BLOCK - 1 - size)
        for step in range(length):
            letters[Word(size + step)] = data[Word(start + step)]
        letters[size + length] = 0
        size += length + 1
        if start + length < stops[record]:
            return size, record, done + length - k + 1
        record, done = record + 1, 0
    return size, record, done


@subkernel
def _pack(block: _Block, size: int) -> None:
    """Mark the letters that are no bases, and pack all letters as if they were."""
    letters, marks, ahead, back, packed = block[:5]
    for place in range(size):
        letter = np.uint8(letters[place] | 32)
        marks[place] = (letter != _A) & (letter != _C) & (letter != _G) & (letter != _T)
        letters[place] = (letter >> 1 ^ letter >> 2) & 3
    for place in range(size):
        a, b, c, d = letters[place], letters[place + 1], letters[place + 2], letters[place + 3]
        ahead[place] = a | b << 2 | c << 4 | d << 6
        back[place] = ~(d | c << 2 | b << 4 | a << 6)
    for place in range(size // 4 + 1):
        packed[place] = ahead[4 * place]


@subkernel
def _hash_mmers(block: _Block, size: int, m: int) -> None:
    """Hash the m-mer at each place, alike on both strands, from three fours that cover it.

    An m-mer that is shorter than those fours has one hash whatever its bases.
    """
    ahead, back, hashes = block.ahead, block.back, block.hashes[0]
    gap, mixer = max(0, m // 2 - 2), np.uint16(_MIXERS[3] if m >= 4 else 0)
    for place in range(size):
        middle, end = Word(place + gap), Word(place + 2 * gap)
        one = ahead[place] * _MIXERS[0] + ahead[middle] * _MIXERS[1] + ahead[end] * _MIXERS[2]
        other = back[end] * _MIXERS[0] + back[middle] * _MIXERS[1] + back[place] * _MIXERS[2]
        hashes[place] = max(np.uint16((one ^ other ^ _SEED) * mixer), np.uint16(_BROKEN + 1))
    for start in range(0, size, LANES):
        marked = bytes_between(block.marks, start, 1, 1)
        while marked:
            place = start + trailing_zeros(marked)
            marked &= marked - Word(1)
            for step in range(_LONGEST_M):
                hashes[Word(max(0, place - min(step, m - 1)))] = _BROKEN


@subkernel
def _window_minima(hashes: Hashes, size: int, window: int) -> int:
    """hashes[turn, i] is the least of `span` hashes from i on; gives the last turn.

    Old entries past the block do no harm, since its last hash is broken.
    """
    turn, span = 0, 1
    while span < window:
        step, minima, wider = min(span, window - span), hashes[turn], hashes[1 - turn]
        for place in range(size):
            wider[place] = min(minima[place], minima[Word(place + step)])
        turn, span = 1 - turn, span + step
    return turn


@subkernel
def _find_cuts(minimizers: Hashes, size: int, marks: Bytes, cuts: Ints) -> int:
    """List the places after which the minimizer changes. The last run is broken, and has none."""
    for place in range(size - 1):
        marks[place] = minimizers[place] != minimizers[place + 1]
    for place in range(LANES):
        marks[Word(size - 1 + place)] = 0
    count = 0
    for start in range(0, size - 1, LANES):
        marked = bytes_between(marks, start, 1, 1)
        while marked:
            for _ in range(8):  # mostly enough, so that the processor foresees the loop's end
                cuts[Word(count)] = start + trailing_zeros(marked)
                count += marked != 0
                marked &= marked - Word(1)
    return count


@subkernel
def _write_runs(
    block: _Block,
    minimizers: Hashes,
    cut_count: int,
    shape: Shape,
    masks: Words,
    rows: Words,
    count: int,
) -> int:
    """Add the block's runs to `rows`, in pieces where a repeat makes one too long for a row."""
    columns, words = 2 * len(shape.masks), block.words
    most = 32 * columns - _TAG_BASES - shape.k + 1
    stop = 0
    for cut in range(cut_count):
        start, stop = stop, block.cuts[cut] + 1
        minimizer = minimizers[Word(start)]
        # A minimum is mostly small, and the product spreads those evenly.
        tag = Word(np.uint16(minimizer * _MIXERS[0])) << Word(8)
        rest = (stop - start) * (minimizer != _BROKEN)
        while True:
            length, first, shift = min(rest, most), start >> 5, Word(2 * start & 63)
            for column in range(columns):
                lower, upper = words[Word(first + column)], words[Word(first + column + 1)]
                word = lower >> shift | upper << Word(1) << (shift ^ Word(63))
                word &= masks[Word(length + shape.k - 1), column]
                if column == columns - 1:
                    word |= (tag | Word(length)) << LENGTH_SHIFT
                rows[Word(count), column] = word
            count += rest > 0
            if rest <= most:
                break
            start, rest = start + most, rest - most
    return count

"""Count the k-mers of some runs, a part at a time, in tables that fit the cache.

Equal runs are merged first: in deep reads, that leaves a fifth of the k-mers to
look up. Both tables are sparse and hold positions. A key is written at the next
free position before it is looked up, so an empty slot reads as a match with that
copy, and only a collision takes a branch.
"""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.debruijn.buckets import in_parts
from cutpaths.assembly.debruijn.kmers import Shape, Word, oriented
from cutpaths.assembly.debruijn.runs import LENGTH_SHIFT, single_runs
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.arrays import NONE, Ints, Longs, Words, longs
from cutpaths.base.bits import reversed_pairs
from cutpaths.base.jit import kernel, subkernel

_PART_RUNS = 1024
_SLOTS_PER_KEY = 2
_MOST_COUNT = 2**31 - 1
_1, _2, _3, _62, _64 = (Word(number) for number in (1, 2, 3, 62, 64))
_MIXER, _OTHER_MIXER = Word(0x9E3779B97F4A7C15), Word(0xBF58476D1CE4E5B9)


def tally(
    runs: Words, shape: Shape, least: int, histogram: Longs, workspace: Workspace
) -> tuple[Words, Ints]:
    """The k-mers that `runs` hold `least` times, and their counts; all go into `histogram`.

    A k-mer is on the strand of its first run, and so mostly follows its neighbour.
    """
    runs, offsets = in_parts(runs, _PART_RUNS, workspace)
    weights, sizes = workspace.array("weights", len(runs) + 1, np.int32), np.diff(offsets)
    _merge_runs(runs, offsets, shape, _table(int(sizes.max()), workspace), weights, sizes)
    return _tally_parts(runs, weights, offsets, sizes, shape, least, histogram, workspace)


def merged(
    tallies: list[tuple[Words, Ints]], shape: Shape, least: int, histogram: Longs
) -> tuple[Words, Ints]:
    """The tally of all the runs of several."""
    kmers, counts = map(np.concatenate, zip(*tallies, strict=True))
    runs = single_runs(
        oriented(kmers, np.arange(1, 2 * len(kmers), 2, dtype=np.int32), shape), shape
    )
    offsets, sizes = longs([0, len(runs)]), longs([len(runs)])
    return _tally_parts(runs, counts, offsets, sizes, shape, least, histogram, Workspace())


def _tally_parts(
    runs: Words,
    weights: Ints,
    offsets: Longs,
    sizes: Longs,
    shape: Shape,
    least: int,
    histogram: Longs,
    workspace: Workspace,
) -> tuple[Words, Ints]:
    """Part p is the runs from offsets[p] on, and has at most sizes[p] distinct k-mers."""
    sizes = np.minimum(sizes, 4 ** min(shape.k, 31))
    total, largest = int(sizes.sum()), int(sizes.max())
    kmers = workspace.rows("kmers", total + 1, shape.width)
    counts = workspace.array("counts", total + 1, np.int32)
    table, least = _table(largest, workspace), min(least, _MOST_COUNT + 1)
    kept = _count(runs, weights, offsets, sizes, shape, least, table, kmers, counts, histogram)
    return kmers[:kept].copy(), counts[:kept].copy()


def _table(keys: int, workspace: Workspace) -> Ints:
    return workspace.array("table", 2 << (_SLOTS_PER_KEY * keys).bit_length(), np.int32)


@subkernel
def _cleared(table: Ints, keys: int) -> tuple[Word, Word]:
    """Empty enough of `table`; give the shift from a hash to a slot, and the last slot."""
    bits = 1
    while 1 << bits <= _SLOTS_PER_KEY * keys:
        bits += 1
    for slot in range(1 << bits):
        table[slot] = NONE
    return Word(64 - bits), Word((1 << bits) - 1)


@kernel
def _merge_runs(
    runs: Words, offsets: Longs, shape: Shape, table: Ints, weights: Ints, sizes: Longs
) -> None:
    """Move the distinct runs and their `offsets` to the front; count each part's k-mers."""
    columns, size = 2 * len(shape.masks), Word(0)
    for part in range(len(sizes)):
        start, stop = offsets[part], offsets[part + 1]
        shift, last = _cleared(table, stop - start)
        offsets[part], total = size, Word(0)
        for row in range(Word(start), Word(stop)):
            a, b, c, d = runs[row, 0], runs[row, 1], runs[row, columns - 2], runs[row, columns - 1]
            runs[size, 0], runs[size, 1], runs[size, columns - 2], runs[size, columns - 1] = (
                a,
                b,
                c,
                d,
            )
            weights[size] = 0
            digest = (
                a * _MIXER + b if columns == 2 else ((a * _MIXER + b) * _MIXER + c) * _MIXER + d
            )
            slot = (digest ^ digest >> Word(32)) * _OTHER_MIXER >> shift
            while True:
                found = min(Word(np.uint32(table[slot])), size)
                differ = runs[found, 0] ^ a | runs[found, 1] ^ b
                if not differ | runs[found, columns - 2] ^ c | runs[found, columns - 1] ^ d:
                    break
                slot = slot + _1 & last
            table[slot] = found
            weights[found] += 1
            total += Word(np.uint8(d >> LENGTH_SHIFT)) * Word(found == size)
            size += Word(found == size)
        sizes[part] = total
    offsets[len(sizes)] = size


@kernel
def _count(
    runs: Words,
    weights: Ints,
    offsets: Longs,
    sizes: Longs,
    shape: Shape,
    least: int,
    table: Ints,
    kmers: Words,
    counts: Ints,
    histogram: Longs,
) -> int:
    """Count each part's k-mers after those kept so far, and then close the gaps of rare ones."""
    high, kept = len(shape.masks) - 1, Word(0)
    for part in range(len(sizes)):
        shift, last = _cleared(table, sizes[part])
        size = kept
        for row in range(offsets[part], offsets[part + 1]):
            size = _count_run(
                runs, Word(row), weights[row], shape, table, shift, last, kmers, counts, size
            )
        for index in range(kept, size):
            count = counts[index]
            histogram[Word(min(count, len(histogram) - 1))] += 1
            kmers[kept, 0], kmers[kept, high], counts[kept] = (
                kmers[index, 0],
                kmers[index, high],
                count,
            )
            kept += Word(count >= least)
    return int(kept)


@subkernel
def _count_run(
    runs: Words,
    row: Word,
    weight: int,
    shape: Shape,
    table: Ints,
    shift: Word,
    last: Word,
    kmers: Words,
    counts: Ints,
    size: Word,
) -> Word:
    """Roll a k-mer and its reverse complement along a run; either matches the one stored."""
    wide, k = len(shape.masks) - 1, Word(shape.k)
    spare, top = Word(-2 * shape.k & 63), Word(2 * shape.k - 2 & 63)
    back_low, back_high = ~runs[row, 0] & shape.masks[0], ~runs[row, wide] & shape.masks[-1]
    low = high = reversed_pairs(runs[row, 0]) >> spare
    if wide:
        low = reversed_pairs(runs[row, 1]) >> spare | reversed_pairs(runs[row, 0]) << _64 - spare
    for place in range(k, k + Word(np.uint8(runs[row, 2 * wide + 1] >> LENGTH_SHIFT))):
        kmers[size, wide], kmers[size, 0], counts[size] = high, low, 0
        slot = min(low, back_low) * _MIXER >> shift
        if wide:
            slot = min(low * _MIXER + high, back_low * _MIXER + back_high) * _OTHER_MIXER >> shift
        while True:
            found = min(Word(np.uint32(table[slot])), size)
            one, other = kmers[found, 0], kmers[found, wide]
            if not min(one ^ low | other ^ high, one ^ back_low | other ^ back_high):
                break
            slot = slot + _1 & last
        table[slot] = found
        counts[found] = min(counts[found] + weight, _MOST_COUNT)
        size += Word(found == size)
        base = runs[row, place >> Word(5)] >> (place * _2 & Word(63)) & _3
        if wide:
            high, low = (high << _2 | low >> _62) & shape.masks[-1], low << _2 | base
            back_low = back_low >> _2 | back_high << _62
            back_high = back_high >> _2 | (base ^ _3) << top
        else:
            low = high = (low << _2 | base) & shape.masks[0]
            back_low = back_high = back_low >> _2 | (base ^ _3) << top
    return size

"""Count the k-mers of some runs, a part at a time, in tables that fit the cache.

Equal runs are merged first: in deep reads, that leaves a fifth of the k-mers to
look up. Both tables are sparse and hold positions. A key is written at the next
free position before it is looked up, so an empty slot reads as a match with that
copy, and only a collision takes a branch.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cutpaths.assembly.debruijn.buckets import in_parts
from cutpaths.assembly.debruijn.kmers import MIXER, OTHER_MIXER, Shape, Word, reverse_complements
from cutpaths.assembly.debruijn.runs import LENGTH_SHIFT, single_runs
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.arrays import NONE, Ints, Longs, Words, batches, ints, longs, offsets_of
from cutpaths.base.bits import reversed_pairs
from cutpaths.base.jit import kernel, subkernel

Tally = tuple[Words, Ints]
"""Distinct k-mers and their counts."""

_PART_RUNS = 512  # their k-mers and table about fit the fastest cache
_SLOTS_PER_KEY = 2  # at least; most keys are repeats, so few look-ups collide
_MOST_COUNT = 2**31 - 1
_1, _2, _3, _62, _64 = (Word(number) for number in (1, 2, 3, 62, 64))


class Parts(NamedTuple):
    """Runs, in parts that share no k-mer."""

    runs: Words
    weights: Ints  # how often each run was seen
    offsets: Longs  # where each part starts, and then where the last stops
    sizes: Longs  # the number of k-mers in each part's runs

    @classmethod
    def of(cls, runs: Words, shape: Shape, workspace: Workspace) -> Parts:
        """Some runs of one group of buckets, with equal ones merged."""
        runs, offsets = in_parts(runs, _PART_RUNS, workspace)
        weights, sizes = workspace.array("weights", len(runs), np.int32), np.diff(offsets)
        table = _table(int(sizes.max()), workspace)
        _merge_runs(runs.ravel(), offsets, shape, table, weights, sizes)
        return cls(runs[: offsets[-1]], weights, offsets, sizes)

    @classmethod
    def of_kmers(cls, kmers: Words, counts: Ints, offsets: Longs, shape: Shape) -> Parts:
        """Counted k-mers, which may repeat within a part, as runs of one."""
        runs = single_runs(reverse_complements(kmers, shape), shape)
        return cls(runs, counts, offsets, np.diff(offsets))

    def pieces(self, most: int) -> Iterator[Parts]:
        """The same runs, `most` k-mers at a time. Pieces may share k-mers."""
        lengths = (self.runs[:, -1] >> LENGTH_SHIFT).astype(np.uint8).astype(np.int64)
        places = offsets_of(lengths)
        for piece in batches(lengths, most):
            offsets = self.offsets.clip(piece.start, piece.stop)
            yield self._replace(offsets=offsets, sizes=np.diff(places[offsets]))


def tally(parts: Parts, shape: Shape, least: int, histogram: Longs, workspace: Workspace) -> Tally:
    """The k-mers seen `least` times; the counts of all go into `histogram`.

    A k-mer is on the strand of its first run, and so mostly follows its neighbour.
    """
    runs, weights, offsets, sizes = parts
    sizes = np.minimum(sizes, 4 ** min(shape.k, 31))
    total, largest = int(sizes.sum()), int(sizes.max())
    kmers = workspace.array("kmers", (total + 1) * shape.width, Word)
    counts = workspace.array("counts", total + 1, np.int64)
    table, least = _table(largest, workspace), min(least, np.iinfo(np.int64).max)
    kept = _count(runs, weights, offsets, sizes, shape, least, table, kmers, counts, histogram)
    return kmers.reshape(-1, shape.width)[:kept].copy(), ints(counts[:kept].clip(max=_MOST_COUNT))


def joined(tallies: Iterable[Tally]) -> Tally:
    """One tally after another."""
    kmers, counts = map(np.concatenate, zip(*tallies, strict=True))
    return kmers, counts


def merged(
    tallies: list[Tally], shape: Shape, least: int, histogram: Longs, workspace: Workspace
) -> Tally:
    """The tally of all the runs of several."""
    kmers, counts = joined(tallies)
    parts = Parts.of_kmers(kmers, counts, longs([0, len(kmers)]), shape)
    return tally(parts, shape, least, histogram, workspace)


def _table(keys: int, workspace: Workspace) -> Ints:
    return workspace.array("table", 1 << (_SLOTS_PER_KEY * keys | 1).bit_length(), np.int32)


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
    words: Words, offsets: Longs, shape: Shape, table: Ints, weights: Ints, sizes: Longs
) -> None:
    """Move the distinct runs and their `offsets` to the front; count each part's k-mers."""
    columns, size = Word(2 * len(shape.masks)), Word(0)
    for part in range(len(sizes)):
        start, stop = offsets[part], offsets[part + 1]
        shift, last = _cleared(table, stop - start)
        offsets[part], total = size, Word(0)
        for row in range(Word(start), Word(stop)):
            source, target = columns * row, columns * size
            a, b = c, d = words[source], words[source + _1]
            words[target], words[target + _1], weights[size] = a, b, 0
            digest = a * MIXER + b
            if columns > _2:
                c, d = words[source + _2], words[source + _3]
                words[target + _2], words[target + _3] = c, d
                digest = (digest * MIXER + c) * MIXER + d
            slot = (digest ^ digest >> Word(32)) * OTHER_MIXER >> shift
            while True:
                found = min(Word(np.uint32(table[slot])), size)
                at, end = columns * found, columns * found + columns
                if (
                    not words[at] ^ a
                    | words[at + _1] ^ b
                    | words[end - _2] ^ c
                    | words[end - _1] ^ d
                ):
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
    counts: Longs,
    histogram: Longs,
) -> int:
    """Count each part's k-mers after those kept so far, and then close the gaps of rare ones.

    `kmers` is flat, as are the runs in `_merge_runs`: that keeps a product out of each address.
    """
    width, kept = Word(len(shape.masks)), Word(0)
    for part in range(len(sizes)):
        shift, last = _cleared(table, sizes[part])
        size = kept
        for row in range(Word(offsets[part]), Word(offsets[part + 1])):
            size = _count_run(
                runs[row], weights[row], shape, table, shift, last, kmers, counts, size
            )
        for index in range(kept, size):
            counts[kept] = count = counts[index]
            histogram[Word(min(count, len(histogram) - 1))] += 1
            kmers[width * kept] = kmers[width * index]
            kmers[width * kept + width - _1] = kmers[width * index + width - _1]
            kept += Word(count >= least)
    return int(kept)


@subkernel
def _count_run(
    run: Words,
    weight: int,
    shape: Shape,
    table: Ints,
    shift: Word,
    last: Word,
    kmers: Words,
    counts: Longs,
    size: Word,
) -> Word:
    """Roll a k-mer and its reverse complement along a run; either matches the one stored."""
    width, k = Word(len(shape.masks)), Word(shape.k)
    spare, top = Word(-2 * shape.k & 63), Word(2 * shape.k - 2 & 63)
    back_low, back_high = ~run[0] & shape.masks[0], ~run[width - _1] & shape.masks[-1]
    low = high = reversed_pairs(run[0]) >> spare
    if width == _2:
        low = reversed_pairs(run[1]) >> spare | reversed_pairs(run[0]) << _64 - spare
    for place in range(k, k + Word(np.uint8(run[_2 * width - _1] >> LENGTH_SHIFT))):
        kmers[width * size + width - _1], kmers[width * size], counts[size] = high, low, 0
        slot = min(low, back_low) * MIXER >> shift
        if width == _2:
            slot = min(low * MIXER + high, back_low * MIXER + back_high) * OTHER_MIXER >> shift
        while True:
            found = min(Word(np.uint32(table[slot])), size)
            one, other = kmers[width * found], kmers[width * found + width - _1]
            if not min(one ^ low | other ^ high, one ^ back_low | other ^ back_high):
                break
            slot = slot + _1 & last
        table[slot] = found
        counts[found] += weight
        size += Word(found == size)
        base = run[place >> Word(5)] >> (place * _2 & Word(63)) & _3
        if width == _2:
            high, low = (high << _2 | low >> _62) & shape.masks[-1], low << _2 | base
            back_low = back_low >> _2 | back_high << _62
            back_high = back_high >> _2 | (base ^ _3) << top
        else:
            low = high = (low << _2 | base) & shape.masks[0]
            back_low = back_high = back_low >> _2 | (base ^ _3) << top
    return size

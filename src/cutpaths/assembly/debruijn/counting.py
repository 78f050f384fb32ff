"""Count k-mers bucket by bucket, and choose which to keep."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from itertools import chain

import numpy as np

from cutpaths.assembly.debruijn.buckets import Buckets, in_parts
from cutpaths.assembly.debruijn.kmers import MIXER, OTHER_MIXER, Shape, Word, reverse_complements
from cutpaths.assembly.debruijn.tally import Parts, Tally, joined, merged, tally
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.arrays import Ints, Longs, Words, blank
from cutpaths.base.growing import Growing

_HISTOGRAM_SIZE = 10_000
_LOAD_WORDS = 1 << 20  # whatever the budget: a bucket of about 1.5 billion bases of reads
_MOST_KMERS = 1 << 19  # in one merge; a thread then needs tens of megabytes
_MERGE_COPIES = 4  # so many times more k-mers take that memory if they are counted in one go
_PIECE_KMERS = 1 << 15  # where there are more, this many at a time fit the cache
_OVERFLOW_BYTES = 1 << 24  # of such pieces, that a thread holds before it spills them
_OVERFLOW_PART = 2048  # k-mers; with their table they fit the fastest cache


class Counter:
    """Counts the runs in `buckets`. Each thread may load `budget` bytes of them at once."""

    def __init__(self, buckets: Buckets, shape: Shape, budget: int, workspace: Workspace) -> None:
        self._buckets, self._shape, self._workspace = buckets, shape, workspace
        self._load = max(_LOAD_WORDS, budget // 8) // (2 * shape.width)

    def count(self, least: int, pool: Executor) -> tuple[Words, Ints, Longs]:
        """The k-mers seen at least `least` times, their counts, and the histogram of all counts."""

        def count(group: slice) -> tuple[Tally, Longs]:
            histogram = np.zeros(_HISTOGRAM_SIZE + 1, np.int64)
            return self._count_group(group, least, histogram), histogram

        kmers, counts = Growing(np.empty((0, self._shape.width), Word)), Growing(blank(0))
        histogram = np.zeros(_HISTOGRAM_SIZE + 1, np.int64)
        for some, part in pool.map(count, self._buckets.groups()):
            kmers.add(some[0])
            counts.add(some[1])
            histogram += part
        return kmers.finished(), counts.finished(), histogram

    def _count_group(self, group: slice, least: int, histogram: Longs) -> Tally:
        """Count in one go if that takes little memory, as it nearly always does."""
        shape, workspace = self._shape, self._workspace
        loads: Iterable[Parts] = (
            Parts.of(runs, shape, workspace) for runs in self._buckets.loads(group, self._load)
        )
        if self._buckets.size(group) <= self._load:
            (parts,) = loads = list(loads)
            if parts.sizes.max() <= _MERGE_COPIES * _MOST_KMERS:
                return tally(parts, shape, least, histogram, workspace)
        pieces = (piece for parts in loads for piece in parts.pieces(_PIECE_KMERS))
        unwanted = np.zeros(1, np.int64)
        tallies = (tally(piece, shape, 1, unwanted, workspace) for piece in pieces)
        # Merge tallies as they come, so that repeats take no memory.
        held: list[Tally] = []
        size = 0
        for more in tallies:
            held.append(more)
            size += len(more[1])
            if size > 2 * _MOST_KMERS:
                held = [merged(held, shape, 1, unwanted, workspace)]
                size = len(held[0][1])
                if size > _MOST_KMERS:
                    return _sum_apart(chain(held, tallies), shape, least, histogram)
        return merged(held, shape, least, histogram, workspace)


def find_valley(histogram: Longs) -> tuple[int, int] | None:
    """The counts at the valley between erroneous and genuine k-mers, and at the peak after it.

    None if there is no such valley: the rare k-mers must be a hundredth of the
    distinct ones, the peak twice the valley's height, and the k-mers from the
    valley on a fifth of all that were read. Otherwise the peak is just a repeat.
    """
    heights = histogram[:-1]
    rising = np.flatnonzero(heights[2:] > heights[1:-1]) + 1
    if not len(rising):
        return None
    peak = int(rising[0] + heights[rising[0] :].argmax())
    lowest = np.flatnonzero(heights[1:peak] == heights[1:peak].min()) + 1
    valley = int(lowest[len(lowest) // 2])
    mass = histogram * np.arange(len(histogram))
    is_clear = (
        100 * histogram[:valley].sum() >= histogram.sum()
        and heights[peak] >= 2 * heights[valley]
        and 5 * mass[valley:].sum() >= mass.sum()
    )
    return (valley, peak) if is_clear else None


def _sum_apart(tallies: Iterable[Tally], shape: Shape, least: int, histogram: Longs) -> Tally:
    """Merge tallies that are too many to hold, in buckets chosen by a hash of the whole k-mer.

    One minimizer can be in any number of distinct k-mers, as an adapter's is.
    """
    workspace, sums = Workspace(), []
    with Buckets(shape.width + 1, _OVERFLOW_BYTES, workspace) as buckets:
        for some in tallies:
            buckets.add(_hashed(some, shape))
        for group in buckets.groups():
            (rows,) = buckets.loads(group, buckets.size(group))
            rows, offsets = in_parts(rows, _OVERFLOW_PART, workspace)
            parts = Parts.of_kmers(
                rows[:, :-1].copy(), rows[:, -1].astype(np.int32), offsets, shape
            )
            sums.append(tally(parts, shape, least, histogram, workspace))
    return joined(sums)


def _hashed(some: Tally, shape: Shape) -> Words:
    """Each k-mer, and a word with a hash that is alike on both strands above its count."""
    kmers, counts = some
    one, other = (
        rows[:, 0] * MIXER + rows[:, -1] for rows in (kmers, reverse_complements(kmers, shape))
    )
    digests = np.minimum(one, other) * OTHER_MIXER >> Word(32) << Word(32)
    return np.column_stack([kmers, digests | counts.astype(Word)])

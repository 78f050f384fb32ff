"""Count k-mers bucket by bucket, and choose which to keep."""

from __future__ import annotations

from concurrent.futures import Executor

import numpy as np

from cutpaths.assembly.debruijn.buckets import BUCKET_COUNT, Buckets, first_equal
from cutpaths.base.arrays import Ints, Longs, Words, ints
from cutpaths.base.jit import kernel

_HISTOGRAM_SIZE = 10_000
_PIECE_ROWS = 1 << 17
_MOST_COUNT = 2**31 - 1


def count_kmers(
    buckets: Buckets, width: int, least: int, pool: Executor
) -> tuple[Words, Ints, Longs]:
    """The k-mers seen at least `least` times, their counts, and the histogram of all counts."""

    def count(bucket: int) -> tuple[Words, Ints, Longs]:
        kmers, counts = _count_bucket(buckets, bucket, width)
        kept = counts >= least
        return kmers[kept], counts[kept], np.bincount(np.minimum(counts, _HISTOGRAM_SIZE))

    kmers, counts, histograms = zip(*pool.map(count, range(BUCKET_COUNT)), strict=True)
    histogram = np.zeros(_HISTOGRAM_SIZE + 1, np.int64)
    for part in histograms:
        histogram[: len(part)] += part
    return np.concatenate(kmers), np.concatenate(counts), histogram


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


def _count_bucket(buckets: Buckets, bucket: int, width: int) -> tuple[Words, Ints]:
    """Merge a piece at a time into the distinct k-mers, so that repeats take no memory."""
    kmers, counts = np.empty((0, width), np.uint64), ints([])
    pieces = buckets.pieces(bucket)
    while True:
        rows, size = [kmers], 0
        while size < max(_PIECE_ROWS, len(kmers)) and (piece := next(pieces, None)) is not None:
            rows.append(piece)
            size += len(piece)
        if not size:
            return kmers, counts
        kmers = np.concatenate(rows)
        counts = np.concatenate([counts, np.ones(size, np.int32)])
        distinct = _merge_equal(kmers, counts, first_equal(kmers, width))
        kmers, counts = kmers[:distinct], counts[:distinct]


@kernel
def _merge_equal(kmers: Words, counts: Ints, firsts: Ints) -> int:
    """Move the distinct k-mers to the front; firsts[row] becomes the new place of each."""
    size, high = 0, kmers.shape[1] - 1
    for row in range(len(counts)):
        if firsts[row] == row:
            kmers[size, 0], kmers[size, high] = kmers[row, 0], kmers[row, high]
            counts[size], firsts[row] = counts[row], size
            size += 1
        else:
            place = firsts[firsts[row]]
            counts[place] = min(counts[place] + counts[row], _MOST_COUNT)
    return size

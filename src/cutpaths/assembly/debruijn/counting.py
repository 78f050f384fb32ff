"""Count k-mers bucket by bucket, and choose which to keep."""

from __future__ import annotations

from concurrent.futures import Executor

import numpy as np

from cutpaths.assembly.debruijn.buckets import Buckets
from cutpaths.assembly.debruijn.kmers import Shape
from cutpaths.assembly.debruijn.tally import merged, tally
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.arrays import Ints, Longs, Words, ints

_HISTOGRAM_SIZE = 10_000
_LOAD_WORDS = 1 << 20  # a bucket of up to about 1.5 billion bases of reads is counted in one go


def count_kmers(
    buckets: Buckets, shape: Shape, least: int, pool: Executor, workspace: Workspace
) -> tuple[Words, Ints, Longs]:
    """The k-mers seen at least `least` times, their counts, and the histogram of all counts."""

    def count(group: slice) -> tuple[Words, Ints, Longs]:
        histogram = np.zeros(_HISTOGRAM_SIZE + 1, np.int64)
        return *_count_group(buckets, group, shape, least, histogram, workspace), histogram

    kmers, counts = [np.empty((0, shape.width), np.uint64)], [ints([])]
    histogram = np.zeros(_HISTOGRAM_SIZE + 1, np.int64)
    for some, their_counts, part in pool.map(count, buckets.groups()):
        kmers.append(some)
        counts.append(their_counts)
        histogram += part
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


def _count_group(
    buckets: Buckets, group: slice, shape: Shape, least: int, histogram: Longs, workspace: Workspace
) -> tuple[Words, Ints]:
    """A bucket too large for one load is merged as it comes, so that repeats take no memory."""
    most = _LOAD_WORDS // (2 * shape.width)
    loads = buckets.loads(group, most)
    if buckets.size(group) <= most:
        return tally(next(loads), shape, least, histogram, workspace)
    tallies, unwanted = [], np.zeros(1, np.int64)
    for runs in loads:
        tallies.append(tally(runs, shape, 1, unwanted, workspace))
        # Merging only what has doubled keeps the time linear.
        if sum(len(counts) for _, counts in tallies) > 2 * len(tallies[0][1]):
            tallies = [merged(tallies, shape, 1, unwanted)]
    return merged(tallies, shape, least, histogram)

"""The choice of k-mers to keep."""

import numpy as np

from cutpaths.assembly.debruijn.counting import find_valley
from cutpaths.assembly.debruijn.kmers import Shape, encode
from cutpaths.assembly.debruijn.tally import merged
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.arrays import ints
from cutpaths.base.text import Text


def test_a_repeat_is_no_coverage_peak():
    assert find_valley(np.array([0, 10**6, 900, 40, 2, 0, 1, 5000, 3, 0])) is None
    assert find_valley(np.array([0, 10**6, 900, 40, 2, 0, 1, 500000, 3, 0])) == (5, 7)


def test_a_count_stops_at_the_largest_that_fits():
    shape, most = Shape.of(5), 2**31 - 1
    kmers = encode(Text.of(["AACCG", "CGGTT", "AAAAC"]), shape)
    histogram = np.zeros(4, np.int64)
    _, counts = merged([(kmers, ints([most, 5, 2]))], shape, 1, histogram, Workspace())
    assert (counts.tolist(), histogram.tolist()) == ([most, 2], [0, 0, 1, 1])

"""The choice of k-mers to keep."""

import numpy as np

from cutpaths.assembly.debruijn.counting import find_valley


def test_a_repeat_is_no_coverage_peak():
    assert find_valley(np.array([0, 10**6, 900, 40, 2, 0, 1, 5000, 3, 0])) is None
    assert find_valley(np.array([0, 10**6, 900, 40, 2, 0, 1, 500000, 3, 0])) == (5, 7)

import pytest
from numba import njit
from scipy.stats import poisson

from cutpaths.assembly.evidence.refutation import _as_few


def test_the_chance_of_few_votes_is_never_understated():
    as_few = njit(lambda count, mean: _as_few(count, mean))
    for mean in (0.01, 0.5, 3.0, 7.0, 40.0, 500.0):
        assert as_few(0, mean) == pytest.approx(poisson.cdf(0, mean))
        for count in range(1, 60):
            assert poisson.cdf(count, mean) * (1 - 1e-9) <= as_few(count, mean) <= 1

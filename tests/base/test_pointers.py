"""Bare arrays read and write as arrays do, and are still checked on request."""

import os
import subprocess
import sys
from typing import NamedTuple

import numba
import numpy as np
import pytest

from cutpaths.base.pointers import bare, fetch


class Pair(NamedTuple):
    flags: np.ndarray
    step: int


@numba.njit
def mark(pair, values, count):
    pair, values = bare((pair, values))
    for index in range(count):
        fetch(values, index + 10**9)
        values[index] += pair.step * pair.flags[index]
        pair.flags[index] = not pair.flags[index]


def test_arrays_inside_tuples():
    flags, values = np.array([True, False, True]), np.arange(3, dtype=np.int32)
    mark(Pair(flags, 10), values, 3)
    assert (flags.tolist(), values.tolist()) == ([False, True, False], [10, 1, 12])


@pytest.mark.skipif(
    bool(numba.config.BOUNDSCHECK or numba.config.DISABLE_JIT), reason="no pointers"
)
def test_a_strided_array_is_refused():
    with pytest.raises(numba.TypingError, match="contiguous"):
        mark(Pair(np.ones(3, np.bool_), 1), np.arange(6, dtype=np.int32)[::2], 3)


def test_bounds_are_checked_on_request():
    script = (
        "import numba, numpy; from cutpaths.base.pointers import bare;"
        "numba.njit(lambda values: bare(values)[3])(numpy.zeros(3))"
    )
    environment = {**os.environ, "NUMBA_BOUNDSCHECK": "1"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert b"IndexError" in done.stderr

"""Translating arrays, against Python's own."""

import random

import numpy as np
import pytest

from cutpaths.base.translation import translate


@pytest.mark.parametrize("size", [0, 1, 1000])
@pytest.mark.parametrize("step", [1, -1])
def test_bytes_are_translated_in_either_direction(size, step):
    rng = random.Random(size)
    data, table = rng.randbytes(size), rng.randbytes(256)
    found = translate(np.frombuffer(data, np.uint8), table, np.empty(size, np.uint8), step < 0)
    assert found.tobytes() == data.translate(table)[::step]

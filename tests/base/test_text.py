"""Columns of text against Python's own strings."""

import math
import random

import numpy as np
import pytest

from cutpaths.base.text import Text


@pytest.mark.parametrize("kind", [np.int32, np.int64])
def test_numbers_of_every_width(kind):
    edges = [
        0,
        *(10**power + step for power in range(19) for step in (-1, 0, 1)),
        np.iinfo(kind).max,
    ]
    for most in edges:
        values = [value for value in edges if value <= min(most, np.iinfo(kind).max)]
        assert list(Text.of_numbers(np.array(values, kind))) == list(map(str, values))
    assert list(Text.of_numbers(np.array([], kind))) == []


def test_reading_numbers():
    good = ["0", "12", "1.5", ".5", "5.", "1e3", "2E+2", "25e-1", "007"]
    assert Text.of(good).numbers().tolist() == list(map(float, good))
    bad = ["", ".", "-1", "1.2.3", "1e", "1e+", "e5", "1x", "1/", "1:", " 1"]
    assert all(map(math.isnan, Text.of(bad).numbers()))


def test_stripping_splitting_and_finding_repeats():
    rng = random.Random(1)
    rows = ["".join(rng.choices("ab ,", k=rng.randint(0, 5))) for _ in range(500)]
    text = Text.of(rows)
    assert list(text.strip()) == [row.strip() for row in rows]
    assert list(text.split(b",")[0]) == [field for row in rows for field in row.split(",")]
    assert text.first_equal().tolist() == [rows.index(row) for row in rows]
    assert text.to_bytes().tobytes().decode() == "".join(rows)

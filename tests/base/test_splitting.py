"""Splitting, against Python's own."""

import random
import re
from itertools import pairwise

import pytest

from cutpaths.base.splitting import split
from cutpaths.base.text import Text


@pytest.mark.parametrize("keep_empty", [True, False])
@pytest.mark.parametrize(("separators", "blanks"), [(",", " \t"), (" \t", " \t"), (",", "")])
def test_fields(separators, blanks, keep_empty):
    rng = random.Random(1)
    for size in range(200):
        weights = [rng.choice([1, 10, 300]), 1, 1, 1]
        rows = ["".join(rng.choices("a, \t", weights, k=k)) for k in (size, 0, rng.randrange(200))]
        fields, offsets = split(Text.of(rows), separators.encode(), blanks.encode(), keep_empty)
        parts = [[part.strip(blanks) for part in re.split(f"[{separators}]", row)] for row in rows]
        expected = [[part for part in row if part or keep_empty] for row in parts]
        assert [list(fields[a:b]) for a, b in pairwise(offsets)] == expected

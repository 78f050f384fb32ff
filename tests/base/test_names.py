"""Numbering names a batch at a time."""

import random

import numpy as np

from cutpaths.base.names import Keyed, NameIndex
from cutpaths.base.text import Text


def test_names_are_numbered_as_a_dict_would():
    rng, index, numbers = random.Random(1), NameIndex(), {}
    for size in (0, 1, 5, 3000, 0, 40, 9000):
        batch = ["".join(rng.choices("\0aé", k=rng.randrange(11))) for _ in range(size)]
        expected = [numbers.setdefault(name, len(numbers)) for name in batch]
        assert index.numbers(Keyed.of(Text.of(batch))).tolist() == expected
    assert list(index.names) == list(numbers)


def test_long_names_that_share_a_key_stay_apart():
    names = Text.of(["a long name", "a long game", "a long name 2", "a long game"])
    keyed = Keyed(names, np.full(len(names), 256, np.uint64))
    assert NameIndex().numbers(keyed).tolist() == [0, 1, 2, 1]

"""Columns that grow."""

import numpy as np

from cutpaths.base.piles import Pile, TextPile, compact
from cutpaths.base.text import Text


def test_piles_keep_what_was_added():
    numbers, texts, words = Pile(np.int32), TextPile(), Text.of(["ab", "", "c", "dé"])
    parts = (words, words[:0], words[::-1], words[1:], words[:2], words.cut(1))
    for part in parts:
        numbers.add(part.lengths)
        texts.add(part)
    assert list(texts.text) == [word for part in parts for word in part]
    assert numbers.array.tolist() == texts.text.lengths.tolist()
    assert compact(words) is words

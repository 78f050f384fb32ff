"""Moving arcs and their numbers about, with many reads from memory under way at once."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import Ints, blank
from cutpaths.base.jit import AHEAD, kernel
from cutpaths.base.pointers import bare, fetch


def gather(values: Ints, places: Ints) -> Ints:
    """``values[places]`` for places known to be in range, without NumPy's 64-bit copy of them."""
    found = blank(len(places))
    _gather(values, places, found, len(places))
    return found


def sorted_by(keys: Ints, ends: Ints, key_count: int) -> tuple[Ints, Ints, Ints]:
    """Arcs in stable order of `keys`: where each key's begin, their numbers, and their `ends`."""
    first, arcs, moved = np.zeros(key_count + 1, np.int32), blank(len(keys)), blank(len(keys))
    _sort_by_key(keys, ends, first, arcs, moved)
    return first, arcs, moved


def ends_sorted_by(keys: Ints, ends: Ints, key_count: int) -> tuple[Ints, Ints]:
    """As `sorted_by`, without the arcs' numbers: each is overwritten by its arc's end."""
    first, moved = np.zeros(key_count + 1, np.int32), blank(len(keys))
    _sort_by_key(keys, ends, first, moved, moved)
    return first, moved


@kernel
def _gather(values: Ints, places: Ints, found: Ints, count: int) -> None:
    values, places, found = bare((values, places, found))
    for index in range(count):
        found[index] = values[places[index]]


@kernel
def _sort_by_key(keys: Ints, ends: Ints, first: Ints, arcs: Ints, moved: Ints) -> None:
    """Counting sort. While placing, first[key] is the end of the key's free slots."""
    m, size = len(keys), len(first)
    keys, ends, first, arcs, moved = bare((keys, ends, first, arcs, moved))
    for arc in range(m):
        first[keys[arc]] += 1
    total = 0
    for key in range(size):
        first[key] = total = total + first[key]
    for arc in range(m - 1, -1, -1):
        if arc >= 2 * AHEAD:
            fetch(first, keys[arc - 2 * AHEAD])
            soon = first[keys[arc - AHEAD]] - 1
            fetch(arcs, soon)
            fetch(moved, soon)
        first[keys[arc]] = slot = first[keys[arc]] - 1
        arcs[slot], moved[slot] = arc, ends[arc]

"""The letters of paths of k-mers, on both strands."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.debruijn.kmers import Shape, Word, read_node
from cutpaths.base.arrays import Bytes, Floats, Ints, Longs, Words, offsets_of
from cutpaths.base.jit import AHEAD, kernel, prefetch, wide
from cutpaths.base.text import Text

_3 = Word(3)
# The letter of each code, and of its complement, as the bytes of one number.
_BASES, _OTHERS = int.from_bytes(b"ACGT", "little"), int.from_bytes(b"TGCA", "little")


def spell(
    kmers: Words, counts: Ints, nodes: Ints, offsets: Longs, order: Longs, shape: Shape
) -> tuple[Text, Floats]:
    """Both strands and the mean count of each path of nodes between consecutive `offsets`.

    They come in `order`, which has twice a path's number, plus 1 to turn it round.
    """
    places = offsets_of(np.diff(offsets)[order >> 1] + shape.k - 1)
    size = 2 * int(places[-1])
    starts = np.column_stack([places[:-1], size - places[1:]])
    stops = np.column_stack([places[1:], size - places[:-1]])
    targets = np.empty(len(order), np.int64)
    targets[order >> 1] = np.where(order & 1, starts[:, 1], starts[:, 0])
    data, depths = np.empty(size, np.uint8), np.empty(len(order))
    _spell(kmers, counts, nodes, offsets, shape, targets, data, depths)
    return Text(data, starts.ravel(), stops.ravel()), depths[order >> 1]


@kernel
def _spell(
    kmers: Words,
    counts: Ints,
    nodes: Ints,
    offsets: Longs,
    shape: Shape,
    targets: Longs,
    data: Bytes,
    depths: Floats,
) -> None:
    """A path's first node gives k - 1 bases, and then each node gives its last.

    `data` is its own reverse complement, so a base is written in both halves.
    """
    top, end = Word(2 * shape.k - 2 & 63), len(data) - 1
    for path in range(len(depths)):
        place, soon = targets[path], targets[min(path + 2, len(depths) - 1)]
        prefetch(data, soon)
        prefetch(data, end - soon)
        high, low = read_node(kmers, wide(nodes[offsets[path]]), shape)
        for base in range(shape.k - 1, 0, -1):
            code = wide((high if base >= 32 else low) >> Word(2 * base & 63) & _3)
            data[Word(place)], data[Word(end - place)] = _BASES >> 8 * code, _OTHERS >> 8 * code
            place += 1
        total = 0
        for step in range(offsets[path], offsets[path + 1]):
            soon = nodes[Word(min(step + 4 * AHEAD, len(nodes) - 1))] >> 1
            prefetch(kmers, soon)
            prefetch(counts, soon)
            row, reverse = Word(nodes[Word(step)] >> 1), Word(nodes[Word(step)] & 1)
            word = kmers[row, reverse * Word(len(shape.masks) - 1)]
            code = wide((word >> reverse * top ^ reverse * _3) & _3)
            data[Word(place)], data[Word(end - place)] = _BASES >> 8 * code, _OTHERS >> 8 * code
            total += counts[row]
            place += 1
        depths[path] = total / (offsets[path + 1] - offsets[path])

"""Merge walks that share a segment of which the sample has one copy.

Reads can decide a repeat from one side and not from the other. Two walks then
overlap, and as they are at the same place in the same molecule, their union is too.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cutpaths.assembly.assembler.extension import CIRCLE, REPEAT, Growth
from cutpaths.assembly.evidence.gathering import ONE_COPY, Evidence
from cutpaths.base.arrays import Flags, Floats, Ints, ints, longs, offsets_of


class _Grown(NamedTuple):
    """One walk of a `Growth`."""

    nodes: Ints
    joins: Floats
    left: int
    right: int

    def turned(self) -> _Grown:
        return _Grown(self.nodes[::-1] ^ 1, np.roll(self.joins[::-1], 1, 0), self.right, self.left)


def merged(growth: Growth, evidence: Evidence) -> Growth:
    """The walks, with those that agree around a single-copy segment made one."""
    sure = evidence.is_thin() & ~evidence.model.forked
    single = sure[::2] & sure[1::2]
    recurs = np.bincount(growth.nodes >> 1, minlength=len(single)) > 1
    telling = recurs & (evidence.graph.lengths[::2] > evidence.model.long_segment)
    single &= recurs
    if not telling.any():
        return growth
    walks: dict[int, _Grown] = {}
    owners: dict[int, int] = {}
    for number, (start, stop) in enumerate(pairwise(growth.offsets.tolist())):
        walk = _Grown(growth.nodes[start:stop], growth.joins[start:stop], *growth.endings[number])
        for segment in _shared(walk, single):
            other = owners.get(segment, number)
            if other in walks and (union := _union(walks[other], walk, segment)):
                walk = union
                del walks[other]
        walks[number] = walk = _once_round(walk, single, telling, evidence)
        owners.update(dict.fromkeys(_shared(walk, single), number))
    nodes, joins, lefts, rights = zip(*walks.values(), strict=True)
    offsets, endings = offsets_of(longs([*map(len, nodes)])), ints(np.column_stack([lefts, rights]))
    return Growth(np.concatenate(nodes), np.concatenate(joins), offsets, endings)


def _shared(walk: _Grown, single: Flags) -> list[int]:
    segments = walk.nodes >> 1
    return segments[single[segments]].tolist()


def _union(first: _Grown, second: _Grown, segment: int) -> _Grown | None:
    """The two laid over each other at a segment; None if either is a circle or they differ."""
    if CIRCLE in (first.left, second.left):
        return None
    at = int((first.nodes >> 1 == segment).argmax())
    second = second if first.nodes[at] in second.nodes else second.turned()
    shift = at - int((second.nodes == first.nodes[at]).argmax())
    if shift < 0:
        first, second, shift = second, first, -shift
    size = min(len(first.nodes) - shift, len(second.nodes))
    if (first.nodes[shift : shift + size] != second.nodes[:size]).any():
        return None
    nodes, joins = (
        np.append(first.nodes, second.nodes[size:]),
        np.vstack([first.joins, second.joins[size:]]),
    )
    return _Grown(
        nodes, joins, first.left, second.right if size < len(second.nodes) else first.right
    )


def _once_round(walk: _Grown, single: Flags, telling: Flags, evidence: Evidence) -> _Grown:
    """One lap of a walk that comes back to a long node, and repeats itself from there.

    It is a circle if that node is surely `single`. If it is only as thin as the rest of the
    walk, as on a plasmid, the second lap is left out but no circle is claimed.
    """
    nodes, depths, seen = walk.nodes, evidence.model.depths, dict[int, int]()
    laps: dict[int, list[int]] = {}
    for step in np.flatnonzero(telling[nodes >> 1]).tolist() if walk.left != CIRCLE else ():
        if lap := step - seen.setdefault(int(nodes[step]), step):
            laps.setdefault(lap, []).append(nodes[step])
    for lap, again in laps.items():
        if (nodes[lap:] == nodes[:-lap]).all():
            if single[ints(again) >> 1].any():
                return _Grown(nodes[1 : lap + 1], walk.joins[1 : lap + 1], CIRCLE, CIRCLE)
            long = nodes[evidence.graph.lengths[nodes] > evidence.model.long_segment]
            if depths[again].min() < ONE_COPY * depths[long].min():
                return _Grown(nodes[:lap], walk.joins[:lap], walk.left, REPEAT)
    return walk

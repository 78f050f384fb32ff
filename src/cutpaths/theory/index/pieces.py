"""Cut given walks into their maximal safe pieces, in time proportional to the walks.

A walk is safe exactly if its core is a subwalk of a maximal core, and the
longest core from any one arc is unique, so comparing each split with it decides.
"""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, Longs, ints, longs
from cutpaths.base.jit import kernel
from cutpaths.theory.digraph.cores import Cores
from cutpaths.theory.digraph.model import Model


class CoreTable:
    """For each arc of the user's graph, the longest core that starts with it."""

    def __init__(self, model: Model, cores: Cores, cover_arcs: bool) -> None:
        graph, m = model.graph, len(model.graph.heads)
        places = np.flatnonzero(cores.covered())
        room = cores.stop[np.searchsorted(cores.start, places, "right") - 1] - places
        self._chain = graph.arc_ids[cores.chain]
        best = np.zeros(m, np.int64)
        np.maximum.at(best, self._chain[places], room << 32 | places)
        self._room, self._place = ints(best >> 32), longs(best & 0xFFFFFFFF)
        self.leaves_split = model.is_split[graph.tails][model.arc_numbers]
        self.enters_join = model.is_join[graph.heads][model.arc_numbers]
        self._cover_arcs = cover_arcs

    def pieces(self, arcs: Ints) -> tuple[Longs, Longs]:
        """The start and stop, in nodes, of each maximal piece of walks laid out as `Walks.arcs`."""
        starts, stops = np.empty(len(arcs), np.int64), np.empty(len(arcs), np.int64)
        table = (self._chain, self._place, self._room, self.leaves_split, self.enters_join)
        count = _cut(arcs, *table, self._cover_arcs, starts, stops)
        return starts[:count], stops[:count]


@kernel
def _cut(
    arcs: Ints,
    chain: Ints,
    place: Longs,
    room: Ints,
    leaves_split: Flags,
    enters_join: Flags,
    cover_arcs: bool,
    starts: Longs,
    stops: Longs,
) -> int:
    """Nodes `start` to `step` are a safe piece whose first arc into a join is at `join`.

    Without such an arc, `join` equals `step`.
    """
    count = start = join = 0
    for step in range(len(arcs)):
        arc, old_start = arcs[step], start
        if arc == NONE:
            start = join = step + 1
        elif leaves_split[arc]:
            while join < step:
                f, distance = arcs[join], step - join
                if distance < room[f] and chain[place[f] + distance] == arc:
                    break
                start = join = join + 1
                while join < step and not enters_join[arcs[join]]:
                    join += 1
            if join == step and enters_join[arc] and not (cover_arcs or room[arc]):
                start = join = step + 1
        if join == step and not enters_join[arc]:
            join += 1
        if start != old_start:
            starts[count], stops[count] = old_start, step + 1
            count += 1
    return count

"""Restricted reachabilities, cores and cut paths of one walk in a `Digraph`, in O(m) time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, blank, flags, ints
from cutpaths.base.jit import kernel
from cutpaths.theory.digraph.preorder import Digraph
from cutpaths.theory.remainder.components import on_cycles
from cutpaths.theory.values.route import Steps

_UNREACHED = -2


class Reach(NamedTuple):
    """A search tree: for each node, the arc by which the search came to it."""

    via: Ints
    order: Ints  # the nodes reached, the nearest first
    back: Ints  # for each arc, its end that is nearer the origin

    @property
    def members(self) -> Flags:
        """Whether each node was reached."""
        return self.via != _UNREACHED

    def nearest(self, among: Flags) -> int:
        """The first node reached of those marked, or null. Short certificates read best."""
        found = self.order[among[self.order]]
        return int(found[0]) if len(found) else NONE

    def arcs_back(self, node: int) -> list[int]:
        """The tree arcs between `node` and the origin, starting at `node`."""
        arcs = []
        while self.via[node] != NONE:
            arcs.append(int(self.via[node]))
            node = self.back[arcs[-1]]
        return arcs


def reach_from(graph: Digraph, origin: int, barred: int) -> Reach:
    """What `origin` reaches without the arc `barred`."""
    arcs = np.arange(len(graph.heads), dtype=np.int32)
    return Reach(*_searched(graph.first_out, arcs, graph.heads, origin, barred), graph.tails)


def reach_to(graph: Digraph, origin: int, barred: int) -> Reach:
    """What reaches `origin` without the arc `barred`."""
    tree = _searched(graph.first_in, graph.in_arcs, graph.in_tails, origin, barred)
    return Reach(*tree, graph.heads)


def reachabilities(graph: Digraph, walk: Steps) -> tuple[Reach, Reach]:
    """R+ and R-: from the first node without the last arc, to the last without the first."""
    return (
        reach_from(graph, walk.nodes[0], walk.arcs[-1]),
        reach_to(graph, walk.nodes[-1], walk.arcs[0]),
    )


def core_of(graph: Digraph, walk: Steps) -> tuple[int, int, bool]:
    """The first and last position of the walk's core, and whether the walk is interleaved."""
    inner = walk.nodes[1:-1]
    joins = np.flatnonzero(graph.first_in[inner + 1] - graph.first_in[inner] > 1)
    splits = np.flatnonzero(graph.first_out[inner + 1] - graph.first_out[inner] > 1)
    join = int(joins[0]) + 1 if len(joins) else len(walk.arcs)
    split = int(splits[-1]) + 1 if len(splits) else 0
    if len(walk.arcs) and join <= split + 1:
        return join - 1, split + 1, True
    return split, join, False


def detour(graph: Digraph, walk: Steps) -> Ints | None:
    """The arcs of a walk between the same ends that avoids `walk`, or None for a cut path."""
    nodes, arcs = walk
    if not len(arcs):
        return None
    if len(np.unique(nodes)) < len(nodes):
        # A shortest path repeats no node, so it cannot contain a walk that does.
        return ints(reach_to(graph, nodes[-1], NONE).arcs_back(nodes[0]))
    forward, backward = reachabilities(graph, walk)
    is_inner = flags(len(graph.parent), nodes[1:-1])
    through = forward.nearest(backward.members & ~is_inner)
    if through != NONE:
        return ints(forward.arcs_back(through)[::-1] + backward.arcs_back(through))
    chords = is_inner[graph.tails] & is_inner[graph.heads]
    chords[arcs] = False
    if not chords.any():
        return None
    chord = chords.argmax()
    leave, rejoin = ((nodes == end[chord]).argmax() for end in (graph.tails, graph.heads))
    return ints([*arcs[:leave], chord, *arcs[rejoin:]])


def acyclic_node(graph: Digraph, core: Steps) -> int:
    """A node that is on no cycle of the inner component, of R+ or of R-; or null.

    If the core is a cut path, every closed walk through that node contains it.
    """
    forward, backward = (reach.members for reach in reachabilities(graph, core))
    acyclic = flags(len(forward))
    for part in (forward, backward, ~forward & ~backward):
        acyclic |= part & ~on_cycles(graph, part[graph.tails] & part[graph.heads])
    return reach_from(graph, core.nodes[-1], NONE).nearest(acyclic)


def _searched(
    first: Ints, arcs: Ints, neighbours: Ints, origin: int, barred: int
) -> tuple[Ints, Ints]:
    via, queue = np.full(len(first) - 1, _UNREACHED, np.int32), blank(len(first) - 1)
    return via, queue[: _search(first, arcs, neighbours, int(origin), int(barred), via, queue)]


@kernel
def _search(
    first: Ints, arcs: Ints, neighbours: Ints, origin: int, barred: int, via: Ints, queue: Ints
) -> int:
    """Breadth-first search. queue[:size] are the nodes reached, the nearest first."""
    via[origin], queue[0] = NONE, origin
    done, size = 0, 1
    while done < size:
        node = queue[done]
        done += 1
        for slot in range(first[node], first[node + 1]):
            if arcs[slot] != barred and via[neighbours[slot]] == _UNREACHED:
                via[neighbours[slot]], queue[size] = arcs[slot], neighbours[slot]
                size += 1
    return size

"""Tarjan's loop nesting tree, and the bridges and strong components that it shows.

The loop of u is the set of u's descendants that reach u through descendants of
u alone. Two loops are nested or disjoint, and the outermost are the strong
components.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Ints, blank, nones
from cutpaths.base.jit import AHEAD, kernel, prefetch, subkernel, wide
from cutpaths.theory.digraph.preorder import Digraph

# The columns of an arc's item in a list. They share a cache line, so a step waits for memory once.
_NEXT, _ARC, _TAIL, _HEAD = range(4)


class Loops(NamedTuple):
    """The loops of a `Digraph`, each known by its first node."""

    level: Ints  # for each arc, the innermost loop with both its ends; null between components
    bridge: Ints  # for each node, the only arc into its loop; null if there are more or none
    leader: Ints  # for each node, a loop around it, or itself if there is none


def nest_loops(graph: Digraph) -> Loops:
    """The loops of `graph`, in O(m log n) time."""
    n, m = len(graph.parent), len(graph.heads)
    loops = Loops(level=nones(m), bridge=blank(n), leader=np.arange(n, dtype=np.int32))
    items = np.empty((m, 4), np.int32)
    _nest(graph, loops, graph.parent.copy(), nones(n), nones(n), items, blank(n), blank(n))
    return loops


def strong_components(loops: Loops) -> Ints:
    """For each node, the first node of its strong component."""
    components = loops.leader.copy()
    _flatten(components)
    return components


@kernel
def _flatten(leader: Ints) -> None:
    """Point each node at its outermost loop. A leader comes earlier, so it is already final."""
    for node in range(len(leader)):
        leader[node] = leader[leader[node]]


@subkernel
def _outermost(leader: Ints, node: int) -> int:
    """The outermost loop so far around `node`, halving the path to it."""
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node


@subkernel
def _common_ancestor(up: Ints, tail: int, head: int) -> int:
    """The first ancestor of `tail` not after `head`. Heads only fall, so shortcuts stay valid."""
    while tail > head:
        above = up[tail]
        if above > head:
            above = up[tail] = up[above]
        tail = above
    return tail


@kernel
def _nest(
    graph: Digraph,
    loops: Loops,
    up: Ints,
    waiting: Ints,
    entering: Ints,
    items: Ints,
    entries: Ints,
    stack: Ints,
) -> None:
    """Collapse each node's loop into it, in reverse preorder.

    A non-tree arc lies in the list waiting[a] until the common ancestor a of its
    ends has its turn, then in the list `entering` of the outermost loop around
    its head. entries[u] counts the arcs into u's loop.
    """
    level, leader = loops.level, loops.leader
    for node in range(len(up) - 1, -1, -1):
        slot = waiting[node]
        while slot != NONE:
            following = items[slot, _NEXT]
            prefetch(items, following)
            loop = _outermost(leader, wide(items[slot, _HEAD]))
            items[slot, _NEXT], entering[loop] = entering[loop], slot
            slot = following
        for slot in range(graph.first_in[node + 1] - 1, graph.first_in[node] - 1, -1):
            prefetch(up, graph.in_tails[max(slot - 2 * AHEAD, 0)])
            prefetch(up, up[graph.in_tails[max(slot - AHEAD, 0)]])
            arc, tail = graph.in_arcs[slot], graph.in_tails[slot]
            if arc != graph.tree_arc[node]:
                items[slot, _ARC], items[slot, _TAIL], items[slot, _HEAD] = arc, tail, node
                ancestor = _common_ancestor(up, wide(tail), node)
                if ancestor == node:
                    items[slot, _NEXT], entering[node] = entering[node], slot
                elif ancestor != NONE:
                    items[slot, _NEXT], waiting[ancestor] = waiting[ancestor], slot
        count = graph.first_in[node + 1] - graph.first_in[node]
        stack[0], height = node, 1
        while height:
            height -= 1
            slot = entering[stack[height]]
            while slot != NONE:
                prefetch(items, items[slot, _NEXT])
                prefetch(level, items[slot, _ARC])
                loop = wide(items[slot, _TAIL])
                for column in (graph.tree_arc, graph.parent, entries, entering):
                    prefetch(column, loop)
                loop = _outermost(leader, loop)
                while loop != node:
                    leader[loop] = level[graph.tree_arc[loop]] = node
                    count += entries[loop] - 1
                    stack[height] = loop
                    height += entering[loop] != NONE
                    loop = _outermost(leader, wide(graph.parent[loop]))
                level[items[slot, _ARC]] = node
                count -= 1
                slot = items[slot, _NEXT]
        entering[node] = NONE
        entries[node] = count
        loops.bridge[node] = graph.tree_arc[node] if count == 1 else NONE

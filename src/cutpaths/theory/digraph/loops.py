"""Tarjan's loop nesting tree, and the bridges and strong components that it shows.

The loop of u is the set of u's descendants that reach u through descendants of
u alone. Two loops are nested or disjoint, and the outermost are the strong
components.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, blank, flags, nones
from cutpaths.base.jit import kernel, subkernel, wide
from cutpaths.base.pointers import bare, fetch
from cutpaths.theory.digraph.preorder import Digraph, Entries

# The fields of an arc's item in a list. They share a cache line, so a step waits for memory once.
_NEXT, _ARC, _TAIL, _HEAD, _FIELDS = range(5)


class Loops(NamedTuple):
    """The loops of a graph in preorder, each known by its first node.

    The level of an arc is the innermost loop with both its ends. An arc between
    strong components has none.
    """

    around: Ints  # for each node, the level of the arcs from its parent; null if they have none
    level: Ints  # for every other arc of a Digraph, its level
    least: Ints  # for each node, the least level of an arc out that does not enter the hub
    cyclic: Flags  # for each node, whether its own loop has an arc
    bridged: Flags  # for each node, whether one arc from its parent is the only way into its loop


def nest_loops(graph: Digraph | Entries, hub: int = NONE) -> Loops:
    """The loops of `graph`, in O(m log n) time."""
    n, m = len(graph.parent), len(graph.in_tails)
    leader = np.arange(n, dtype=np.int32)
    # Entries do not number their arcs. Any numbers will do then, as the levels are dropped.
    arcs, level = (
        (graph.in_arcs, blank(m)) if isinstance(graph, Digraph) else (graph.in_tails, blank(n))
    )
    loops = Loops(nones(n), level, leader.copy(), flags(n), flags(n))
    work = (leader, leader.copy(), nones(n), blank(n), blank(_FIELDS * m), blank(n))
    _nest((graph.first_in, arcs, graph.in_tails, graph.parent), loops, work, hub, n)
    return loops


def strong_components(loops: Loops) -> Ints:
    """For each node, the first node of its strong component."""
    components = blank(len(loops.around))
    _flatten(loops.around, components, len(components))
    return components


@kernel
def _flatten(around: Ints, components: Ints, n: int) -> None:
    """A loop comes before the nodes in it, so its own component is already known."""
    around, components = bare((around, components))
    for node in range(n):
        components[node] = node if around[node] == NONE else components[around[node]]


@subkernel
def _outermost(leader: Ints, node: int) -> int:
    """The outermost loop so far around `node`, halving the path to it."""
    while leader[node] != node:
        leader[node] = above = leader[leader[node]]
        node = wide(above)
    return node


@kernel
def _nest(
    entries: tuple[Ints, ...], loops: Loops, work: tuple[Ints, ...], hub: int, n: int
) -> None:
    """Collapse each node's loop into it, in reverse preorder.

    An arc that is not from its head's parent lies in lists[a] until the common ancestor
    a of its ends has its turn, then in the list of the outermost loop around its head.
    earliest[u] is the first such ancestor for the arcs into u's loop, less one tree arc.
    up[v] is v's last descendant until v's turn, and then a shortcut to an ancestor.
    """
    first_in, in_arcs, in_tails, parent = bare(entries)
    around, level, least, cyclic, bridged = bare(loops)
    leader, up, lists, earliest, items, stack = bare(work)
    free = 0
    for node in range(n - 1, -1, -1):
        item, lists[node] = lists[node], NONE
        while item != NONE:
            following = items[_FIELDS * item + _NEXT]
            loop = _outermost(leader, wide(items[_FIELDS * item + _HEAD]))
            items[_FIELDS * item + _NEXT], lists[loop] = lists[loop], item
            item = following
        above, last, first, siblings = parent[node], up[node], node, 0
        up[node] = above
        if above != NONE and up[above] < last:
            up[above] = last
        for slot in range(first_in[node], first_in[node + 1]):
            ancestor = tail = wide(in_tails[slot])
            if tail == above:
                siblings += 1
                continue
            if node < tail <= last:
                ancestor = node
            while ancestor > node:  # heads only fall, so a shortcut stays valid
                if up[ancestor] > node:
                    up[ancestor] = up[up[ancestor]]
                ancestor = wide(up[ancestor])
            first = ancestor if ancestor < first else first
            if ancestor != NONE:
                at = _FIELDS * free
                items[at + _ARC], items[at + _TAIL], items[at + _HEAD] = in_arcs[slot], tail, node
                items[at + _NEXT], lists[ancestor] = lists[ancestor], free
                free += 1
        first = first if siblings == 1 or first < above else wide(above)
        stack[0] = node
        height = wide(lists[node] != NONE)
        cyclic[node] = height
        while height:
            height -= 1
            item, lists[stack[height]] = lists[stack[height]], NONE
            while item != NONE:
                at = _FIELDS * item
                item, tail = items[at + _NEXT], wide(items[at + _TAIL])
                fetch(items, _FIELDS * item)
                level[items[at + _ARC]] = node
                if items[at + _HEAD] != hub:
                    least[tail] = node
                loop = _outermost(leader, tail)
                while loop != node:
                    leader[loop] = around[loop] = least[parent[loop]] = node
                    first = wide(earliest[loop]) if earliest[loop] < first else first
                    stack[height] = loop
                    height += lists[loop] != NONE
                    loop = _outermost(leader, wide(parent[loop]))
        earliest[node], bridged[node] = first, first == node

"""Strong components of a subgraph, by Tarjan's method in linear time."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, blank, flags, nones
from cutpaths.base.jit import kernel
from cutpaths.theory.digraph.preorder import Digraph


def components_within(graph: Digraph, usable: Flags) -> Ints:
    """For each node, one node of its strong component among the `usable` arcs."""
    n = len(graph.parent)
    components, cursor = nones(n), graph.first_out[:-1].copy()
    _find_components(graph, usable, components, cursor, nones(n), blank(n), blank(n), blank(n))
    return components


def on_cycles(graph: Digraph, usable: Flags) -> Flags:
    """Whether each node is on a cycle of `usable` arcs. A self-loop is a cycle."""
    components = components_within(graph, usable)
    inside = usable & (components[graph.tails] == components[graph.heads])
    return flags(len(components), graph.tails[np.flatnonzero(inside)])


@kernel
def _find_components(
    graph: Digraph,
    usable: Flags,
    components: Ints,
    cursor: Ints,
    place: Ints,
    low: Ints,
    caller: Ints,
    stack: Ints,
) -> None:
    """`stack` holds the found nodes without a component, node v at place[v].

    low[v] is the least place that v's subtree has an arc to. A finished node that
    gets no lower than its own place has its whole component above it.
    """
    height = 0
    for root in range(len(place)):
        node = root if place[root] == NONE else NONE
        caller[root] = NONE
        while node != NONE:
            if place[node] == NONE:
                place[node] = low[node] = height
                stack[height] = node
                height += 1
            arc = cursor[node]
            if arc == graph.first_out[node + 1]:
                while low[node] == place[node] and height > place[node]:
                    height -= 1
                    components[stack[height]] = node
                node = caller[node]
                continue
            head = graph.heads[arc]
            if usable[arc] and place[head] == NONE:
                caller[head], node = node, head
                continue
            if usable[arc] and components[head] == NONE and low[head] < low[node]:
                low[node] = low[head]
            cursor[node] += 1

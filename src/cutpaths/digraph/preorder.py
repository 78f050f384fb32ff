"""Adjacency arrays, renumbered in depth-first preorder.

Every later pass then reads nearby memory, and can compare nodes by number.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.arrays import NONE, Ints, blank, nones
from cutpaths.jit import kernel


class Digraph(NamedTuple):
    """A graph whose nodes are numbered in preorder and whose arcs are sorted by tail."""

    first_out: Ints  # the arcs out of v are first_out[v] to first_out[v + 1]
    tails: Ints
    heads: Ints
    first_in: Ints  # the same, as positions in in_arcs and in_tails
    in_arcs: Ints
    in_tails: Ints
    tree_arc: Ints  # the arc by which the search found each node; null for a root
    parent: Ints
    node_ids: Ints  # each node's number in the graph that was given
    arc_ids: Ints
    numbers: Ints  # the inverse of node_ids


def in_preorder(tails: Ints, heads: Ints, node_count: int, roots: Ints) -> Digraph:
    """Search from each of `roots`, then from each node not yet found, lowest first."""
    n, m = node_count, len(tails)
    first, arcs, targets = np.zeros(n + 1, np.int32), blank(m), blank(m)
    _sort_by_key(tails, heads, first, arcs, targets)
    graph = Digraph(
        first_out=blank(n + 1),
        tails=blank(m),
        heads=blank(m),
        first_in=first,
        in_arcs=arcs,
        in_tails=targets,
        tree_arc=blank(n),
        parent=blank(n),
        node_ids=blank(n),
        arc_ids=blank(m),
        numbers=nones(n),
    )
    _search(first, arcs, targets, roots, graph)
    # The given adjacency has served; its arrays now take the arcs sorted by head.
    first[:] = 0
    _sort_by_key(graph.heads, graph.tails, first, arcs, targets)
    return graph


@kernel
def _sort_by_key(keys: Ints, values: Ints, first: Ints, order: Ints, ordered: Ints) -> None:
    """Stable counting sort. While placing, first[key] is the end of the key's free slots."""
    for key in keys:
        first[key] += 1
    for key in range(1, len(first)):
        first[key] += first[key - 1]
    for item in range(len(keys) - 1, -1, -1):
        slot = first[keys[item]] - 1
        first[keys[item]] = slot
        order[slot] = item
        ordered[slot] = values[item]


@kernel
def _search(first: Ints, arcs: Ints, targets: Ints, roots: Ints, graph: Digraph) -> None:
    """Depth-first search that copies a node's arcs when it finds the node.

    A copied arc keeps its old head until the search has looked at it. The tree
    arcs are the stack: when v is finished, the search resumes after tree_arc[v].
    """
    first_out, tails, heads, numbers = graph.first_out, graph.tails, graph.heads, graph.numbers
    count = stop = first_out[0] = 0
    for turn in range(len(roots) + len(numbers)):
        found = roots[turn] if turn < len(roots) else turn - len(roots)
        if numbers[found] != NONE:
            continue
        arc = node = NONE
        while found != NONE:
            graph.tree_arc[count] = arc
            graph.parent[count] = node
            graph.node_ids[count] = found
            numbers[found] = node = count
            count += 1
            if arc != NONE:
                heads[arc] = node
            arc = stop
            for slot in range(first[found], first[found + 1]):
                tails[stop] = node
                heads[stop] = targets[slot]
                graph.arc_ids[stop] = arcs[slot]
                stop += 1
            first_out[count] = stop
            found = NONE
            while found == NONE and node != NONE:
                if arc == first_out[node + 1]:
                    arc = graph.tree_arc[node] + 1
                    node = graph.parent[node]
                elif numbers[heads[arc]] == NONE:
                    found = heads[arc]
                else:
                    heads[arc] = numbers[heads[arc]]
                    arc += 1

"""The paper's definitions, for one walk. Each takes O(m) time.

A walk is a sequence of node names. `arcs` gives its arc numbers where parallel
arcs leave a choice.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from cutpaths.base.arrays import Flags, ints
from cutpaths.base.errors import InputError
from cutpaths.theory.digraph.model import Model, covering_model
from cutpaths.theory.digraph.network import Network
from cutpaths.theory.remainder.space import Space
from cutpaths.theory.remainder.structure import core_of, reachabilities
from cutpaths.theory.values.graph import as_network
from cutpaths.theory.values.route import Steps, resolve


class RemainderStructure(NamedTuple):
    """A partition of the nodes by the restricted reachabilities R+ and R- of a walk.

    Every walk from `sink` to `source` contains the walk, if that is a cut path.
    """

    source: frozenset[Hashable]
    """In R- alone."""
    inner: frozenset[Hashable]
    """In neither."""
    sink: frozenset[Hashable]
    """In R+ alone."""
    path: frozenset[Hashable]
    """In both."""


def restricted_reachabilities(
    graph: Any, walk: Iterable[Hashable], *, arcs: Sequence[int] | None = None
) -> tuple[frozenset[Hashable], frozenset[Hashable]]:
    """R+ and R- of a walk of at least one arc.

    R+ is what the first node reaches without the last arc. R- is what reaches
    the last node without the first arc.

    Examples
    --------
    >>> from cutpaths import Graph
    >>> graph = Graph.from_arcs(["ab", "bc", "ca"])
    >>> [sorted(nodes) for nodes in restricted_reachabilities(graph, "abc")]
    [['a', 'b'], ['b', 'c']]
    """
    structure = remainder_structure(graph, walk, arcs=arcs)
    return structure.sink | structure.path, structure.source | structure.path


def remainder_structure(
    graph: Any, walk: Iterable[Hashable], *, arcs: Sequence[int] | None = None
) -> RemainderStructure:
    """The source, inner, sink and path components of a walk of at least one arc.

    Examples
    --------
    >>> from cutpaths import Graph
    >>> graph = Graph.from_arcs(["ab", "bc", "cd", "da"])
    >>> [sorted(nodes) for nodes in remainder_structure(graph, "abc")]
    [['c'], ['d'], ['a'], ['b']]
    """
    graph = as_network(graph)
    parts = remainder_parts(graph, resolve(graph, walk, arcs))
    return RemainderStructure(
        *(frozenset(graph.names[node] for node in np.flatnonzero(part).tolist()) for part in parts)
    )


def is_interleaved(graph: Any, walk: Iterable[Hashable]) -> bool:
    """Whether the walk's first inner join comes at most one step after its last inner split.

    The last node stands in for a missing join and the first for a missing split,
    so one arc is interleaved. A walk that is not interleaved is always multi-safe.

    Examples
    --------
    >>> from cutpaths import Graph
    >>> graph = Graph.from_arcs(["ab", "ba", "bc", "cb"])
    >>> is_interleaved(graph, "abc"), is_interleaved(graph, "bab")
    (True, False)
    """
    space, steps = _in_model(graph, walk)
    return core_of(space.graph, steps)[2]


def core(graph: Any, walk: Iterable[Hashable]) -> tuple[Hashable, ...]:
    """The part of a walk that decides whether it is safe, or multi-safe.

    In an interleaved walk it runs from the arc into the first inner join to the
    arc out of the last inner split. In another, from that split to that join.

    Examples
    --------
    >>> from cutpaths import Graph
    >>> core(Graph.from_arcs(["ab", "ba", "bc", "cb"]), "babcb")
    ('a', 'b', 'c')
    """
    space, steps = _in_model(graph, walk)
    first, last, _ = core_of(space.graph, steps)
    return space.leave(steps.part(first, last))[0].nodes


def univocal_extension(graph: Any, walk: Iterable[Hashable]) -> tuple[Hashable, ...]:
    """The walk, continued back to a join and on to a split. It is as safe as the walk.

    It stops where a molecule may start or end. In a component that is one cycle
    it goes on until it has been to every node.

    Examples
    --------
    >>> from cutpaths import Graph
    >>> univocal_extension(Graph.from_arcs(["ab", "ba", "bc", "cb"]), "abc")
    ('b', 'a', 'b', 'c', 'b')
    """
    space, (nodes, arcs) = _in_model(graph, walk)
    model, digraph = space.model, space.graph
    left, right = model.left.length[nodes[0]], model.right.length[nodes[-1]]
    if size := model.cycle_size(nodes[0]):
        left, right = 0, size - len(nodes)
    first, last, before, after = nodes[0], nodes[-1], [], []
    for _ in range(left):
        before.append(digraph.in_arcs[digraph.first_in[first]])
        first = digraph.tails[before[-1]]
    for _ in range(right):
        after.append(digraph.first_out[last])
        last = digraph.heads[after[-1]]
    return space.leave(space.walk(first, ints([*before[::-1], *arcs, *after])))[0].nodes


def remainder_parts(graph: Network, walk: Steps) -> tuple[Flags, Flags, Flags, Flags]:
    """`remainder_structure` as one flag a node for each component."""
    if not len(walk.arcs):
        raise InputError("a remainder structure needs a walk of at least one arc")
    space = plain_space(graph)
    reaches = reachabilities(space.graph, space.enter(walk))
    forward, backward = (reach.members[space.graph.numbers] for reach in reaches)
    return backward & ~forward, ~forward & ~backward, forward & ~backward, forward & backward


def plain_space(graph: Network) -> Space:
    """The graph as it is, without a hub."""
    return Space(graph, Model(graph.tails, graph.heads, graph.node_count))


def _in_model(graph: Any, walk: Iterable[Hashable]) -> tuple[Space, Steps]:
    graph = as_network(graph)
    steps = resolve(graph, walk, None)
    space = Space(graph, covering_model(graph))
    return space, space.enter(steps)

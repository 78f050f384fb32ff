"""Strong articulation points, from the two dominator trees (Italiano, Laura and Santaroni)."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Indices, flags, ints
from cutpaths.base.jit import both
from cutpaths.theory.digraph.loops import nest_loops, strong_components
from cutpaths.theory.digraph.model import NO_NODES, Model
from cutpaths.theory.digraph.preorder import Digraph, Entries, in_preorder
from cutpaths.theory.index.dominators import dominators_of


def is_cut_node(model: Model) -> Flags:
    """By node id, whether a component of a `component_model` falls apart without the node.

    Without a node other than the root, the rest holds together exactly if all of
    it still reaches the root and is reached from it: if the node dominates none.
    """
    forward, backward = both(
        lambda: _dominates_another(model.graph),
        lambda: _dominates_another(model.backward),
        len(model.graph.heads),
    )
    found = (forward | backward[model.mirror])[model.graph.numbers]
    found[model.graph.node_ids[model.roots]] = _parts_without_roots(model) > 1
    return found


def _dominates_another(graph: Digraph | Entries) -> Flags:
    dominators = dominators_of(graph).parent
    return flags(len(dominators), dominators[dominators != NONE])


def _parts_without_roots(model: Model) -> Indices:
    """For each component, the number of strong components that are left without its root."""
    graph, n = model.graph, len(model.graph.parent)
    is_root = flags(n, model.roots)
    kept = ~is_root[graph.tails] & ~is_root[graph.heads]
    rest = in_preorder(ints(graph.tails[kept]), ints(graph.heads[kept]), n, NO_NODES)
    is_leader = flags(n, rest.node_ids[strong_components(nest_loops(rest))]) & ~is_root
    return np.diff(np.searchsorted(np.flatnonzero(is_leader), np.append(model.roots, n)))

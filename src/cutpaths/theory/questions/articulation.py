"""The nodes that hold strong components together."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from cutpaths.theory.digraph.cores import NO_CORES
from cutpaths.theory.digraph.layout import lay_out
from cutpaths.theory.digraph.model import component_model
from cutpaths.theory.digraph.network import Network
from cutpaths.theory.index.cut_nodes import is_cut_node
from cutpaths.theory.values.graph import as_network
from cutpaths.theory.values.walks import Walks


def cut_nodes(graph: Any) -> list[Hashable]:
    """The nodes whose removal splits their strong component, in O(m log n) time.

    They are also called strong articulation points.

    Parameters
    ----------
    graph : Graph, networkx.DiGraph or networkx.MultiDiGraph

    Returns
    -------
    list
        Their names, in the order of the graph's nodes. A component of one or two
        nodes has none.

    Examples
    --------
    >>> from cutpaths import Graph
    >>> cut_nodes(Graph.from_arcs(["ab", "bc", "ac", "ca"]))
    ['a', 'c']
    """
    network = as_network(graph)
    found = np.flatnonzero(is_cut_node(component_model(network)[0]))
    return [network.names[node] for node in found.tolist()]


def cut_node_walks(network: Network) -> Walks:
    """The cut nodes, each as a walk without arcs."""
    model, _ = component_model(network)
    nodes = model.graph.numbers[is_cut_node(model)]
    zeros = [np.zeros_like(nodes)]
    layout = lay_out(model, NO_CORES, nodes, zeros, zeros, with_cycles=False)
    return Walks(network.names, model.graph, layout)

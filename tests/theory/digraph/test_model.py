"""The search, its loops and its dominators, against their definitions."""

import graphs
import numpy as np
import pytest
from oracle import components_of
from terms import Rooted

from cutpaths.base.arrays import ints
from cutpaths.theory.digraph.loops import nest_loops, strong_components
from cutpaths.theory.digraph.model import Model
from cutpaths.theory.index.dominators import dominators_of


def model_of(n, arcs):
    return Model(*map(ints, np.reshape(arcs, (-1, 2)).T), n)


@pytest.mark.parametrize("family", [graphs.ears, graphs.multigraph, graphs.spine, graphs.fan])
def test_preorder_dominators_and_bridges(family):
    for n, arcs in graphs.sample(family, 40):
        model, naive = model_of(n, arcs), Rooted(n, arcs, 0)
        assert model.graph.node_ids.tolist() == list(naive.pre)
        assert model.mirror.tolist() == [naive.mirror.pre[node] for node in naive.pre]
        for side, terms in ((model.graph, naive), (model.backward, naive.mirror)):
            dominators, bridged = dominators_of(side)
            for node, number in list(terms.pre.items())[1:]:
                above = [terms.pre[v] for v in terms.nodes - {node} if node in terms.dominated(v)]
                assert dominators[number] == max(above)
            heads = {terms.pre[h] for e, (_, h) in enumerate(terms.arcs) if terms.is_bridge(e)}
            assert set(np.flatnonzero(bridged)) == heads
            assert set(np.flatnonzero(nest_loops(side).bridged)) == heads


def test_strong_components():
    outcomes = set()
    for n, arcs in graphs.sample(graphs.loose, 300, most=4):
        model, expected = model_of(n, arcs), components_of(range(n), arcs)
        labels = strong_components(nest_loops(model.graph))[model.graph.numbers]
        assert all(set(np.flatnonzero(labels == labels[v])) == expected[v] for v in range(n))
        assert model.is_closed() == all(head in expected[tail] for tail, head in arcs)
        outcomes.add(model.is_closed())
    assert outcomes == {False, True}

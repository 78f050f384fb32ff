"""The paper's definitions."""

import random

import graphs
import pytest
from graphs import graph_of
from oracle import Oracle, reachable

import cutpaths


@pytest.mark.parametrize("family", graphs.FAMILIES)
def test_definitions(family):
    rng = random.Random(3)
    for n, arcs in graphs.sample(family, 30):
        graph, oracle = graph_of(n, arcs), Oracle(n, arcs)
        for walk in graphs.random_walks(rng, n, arcs, 5):
            nodes, steps = oracle.nodes_of(walk), walk[1]
            safe = [cutpaths.is_safe(graph, nodes), cutpaths.is_multi_safe(graph, nodes)]
            assert safe == [oracle.is_safe(walk, "nodes", multi) for multi in (False, True)]
            assert cutpaths.is_cut_path(graph, nodes) == oracle.is_cut_path(walk)
            assert cutpaths.is_interleaved(graph, nodes) or all(safe)
            for other in (cutpaths.core(graph, nodes), cutpaths.univocal_extension(graph, nodes)):
                assert [
                    cutpaths.is_safe(graph, other),
                    cutpaths.is_multi_safe(graph, other),
                ] == safe
            if not steps:
                continue
            onward, back = {v: [] for v in range(n)}, {v: [] for v in range(n)}
            for arc, (tail, head) in enumerate(arcs):
                onward[tail] += [head] * (arc != steps[-1])
                back[head] += [tail] * (arc != steps[0])
            plus, minus = reachable(onward, nodes[:1]), reachable(back, nodes[-1:])
            assert cutpaths.restricted_reachabilities(graph, nodes, arcs=steps) == (plus, minus)
            parts = (minus - plus, set(range(n)) - plus - minus, plus - minus, plus & minus)
            assert cutpaths.remainder_structure(graph, nodes, arcs=steps) == parts

"""Cut nodes against deleting each node."""

import graphs
import networkx
import pytest

import cutpaths


def by_deletion(n, arcs):
    graph = networkx.DiGraph(arcs)
    graph.add_nodes_from(range(n))
    count = networkx.number_strongly_connected_components
    return [v for v in range(n) if count(graph.subgraph(set(graph) - {v})) > count(graph)]


@pytest.mark.parametrize(
    "family", [graphs.ears, graphs.multigraph, graphs.spine, graphs.fan, graphs.loose]
)
def test_cut_nodes_are_those_whose_deletion_adds_components(family):
    for n, arcs in graphs.sample(family, 60, most=12):
        assert cutpaths.cut_nodes(graphs.graph_of(n, arcs)) == by_deletion(n, arcs)


def test_every_small_graph():
    for size in (1, 2, 3):
        for n, arcs in graphs.all_strongly_connected(size):
            assert cutpaths.cut_nodes(graphs.graph_of(n, arcs)) == by_deletion(n, arcs)
    assert cutpaths.cut_nodes(graphs.graph_of(0, [])) == []


def test_the_command(run, write):
    outcome = run("walks", write("a b\nb c\na c\nc a\nc d\n"), "--kind", "cut-nodes")
    assert outcome.out == "a\nc\n"
    assert "Found 2 cut nodes." in outcome.err
    assert run("walks", write("a b\n"), "--kind", "cut-nodes").out == ""

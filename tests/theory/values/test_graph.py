"""Ways to make a graph."""

import networkx
import numpy
import pytest
import scipy.sparse

import cutpaths
from cutpaths import Graph, InputError


def test_networkx_graphs_are_taken_directly():
    graph = networkx.MultiDiGraph([("a", "b"), ("a", "b"), ("b", (1, 2)), ((1, 2), "a")])
    graph.add_node("alone")
    assert set(cutpaths.maximal_safe_walks(graph)) == {("b", (1, 2), "a"), ("alone",)}
    assert cutpaths.is_cut_path(networkx.DiGraph(graph), "ab")
    with pytest.raises(InputError, match="undirected"):
        cutpaths.cut_arcs(networkx.path_graph(3))


@pytest.mark.parametrize("convert", [numpy.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_matrices(convert):
    graph = Graph.from_matrix(convert([[0, 2, 0], [1, 0, 0], [0, 0, 0]]))
    assert (list(cutpaths.cut_arcs(graph)), graph.node_count) == ([(0, 1), (1, 0)], 3)


@pytest.mark.parametrize("names", [(0, 1), (7, 10**12), (-1, 0)])
def test_integer_arrays_keep_their_names(names):
    graph = Graph.from_arcs(numpy.array([names, names[::-1]]))
    assert list(cutpaths.cut_arcs(graph)) == [names, names[::-1]]

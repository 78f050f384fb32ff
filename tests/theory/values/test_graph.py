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


def test_missing_entries_are_no_arcs():
    gaps = numpy.array([[numpy.nan, -2, 0], [numpy.inf, 0, 1], [0, 0, numpy.nan]])
    masked = numpy.ma.masked_equal([[9, -2, 0], [9, 0, 1], [0, 0, 9]], 9)
    objects = [[None, -2, 0], [None, 0, 1], [0, 0, None]]
    for matrix in (gaps, masked, objects, scipy.sparse.coo_array(gaps)):
        graph = cutpaths.Graph.from_matrix(matrix)
        assert (graph.tails.tolist(), graph.heads.tolist()) == ([0, 1], [1, 2])
        assert "3 in all" in graph.notes[0]
    with pytest.raises(cutpaths.InputError, match="only numbers"):
        cutpaths.Graph.from_matrix([["a", ""], ["", "b"]])


def test_a_missing_end_is_no_node():
    for arcs in (numpy.array([[1, numpy.nan]]), numpy.ma.masked_equal([[1, 9]], 9)):
        with pytest.raises(cutpaths.InputError, match="drop such rows"):
            cutpaths.Graph.from_arcs(arcs)

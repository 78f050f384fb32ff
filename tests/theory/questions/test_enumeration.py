"""Every enumeration equals the oracle's, as an exact set."""

import random

import graphs
import pytest
from graphs import as_set, graph_of
from oracle import Oracle

import cutpaths

MODELS = [(cutpaths.maximal_safe_walks, False), (cutpaths.maximal_multi_safe_walks, True)]


def assert_matches_oracle(n, arcs, starts=(), ends=()):
    graph, oracle = graph_of(n, arcs), Oracle(n, arcs, starts, ends)
    named = {"starts": starts, "ends": ends}
    for cover in ("nodes", "arcs"):
        case = (n, arcs, named, cover)
        for function, multi in MODELS:
            expected = oracle.maximal_safe(cover, multi)
            for method in ("index", "remainder"):
                found = as_set(function(graph, cover, method, **named))
                assert found == expected, (*case, multi, method)
        simple = cutpaths.maximal_simple_walks(graph, cover, **named)
        assert as_set(simple) == oracle.maximal_simple(cover), case
        assert as_set(cutpaths.unitigs(graph, cover, **named)) == oracle.unitigs(cover), case
    expected = oracle.maximal_cut_paths()
    for method in ("index", "remainder"):
        assert as_set(cutpaths.maximal_cut_paths(graph, method)) == expected, (n, arcs)
    cut = [arc for arc, (tail, _) in enumerate(arcs) if oracle.is_cut_path((tail, (arc,)))]
    assert cutpaths.cut_arcs(graph).arcs[::2].tolist() == cut, (n, arcs)


@pytest.mark.parametrize(("n", "loopless"), [(1, 1), (2, 1), (3, 5), (4, 83)])
def test_every_small_strongly_connected_graph(n, loopless):
    cases = list(graphs.all_strongly_connected(n))
    assert sum(all(tail != head for tail, head in arcs) for _, arcs in cases) == loopless
    for case in cases:
        assert_matches_oracle(*case)


@pytest.mark.parametrize("family", graphs.FAMILIES)
def test_random_graphs(family):
    for case in graphs.sample(family, 150):
        assert_matches_oracle(*case)


@pytest.mark.parametrize("family", [graphs.ears, graphs.spine, graphs.loose])
def test_named_ends(family):
    rng = random.Random(1)
    for n, arcs in graphs.sample(family, 80):
        assert_matches_oracle(n, arcs, *graphs.random_ends(rng, n))


def test_empty_graph():
    assert_matches_oracle(0, [])


@pytest.mark.parametrize("family", graphs.FAMILIES)
@pytest.mark.parametrize("cover", ["nodes", "arcs"])
def test_methods_agree_on_larger_graphs(family, cover):
    for case in graphs.sample(family, 25, most=400):
        graph = graph_of(*case)
        for function, _ in MODELS:
            assert as_set(function(graph, cover)) == as_set(function(graph, cover, "remainder"))


def test_comb_has_one_long_safe_walk():
    graph = graph_of(*graphs.comb(50))
    assert sum(len(walk) > 50 for walk in cutpaths.maximal_safe_walks(graph)) == 1
    assert_matches_oracle(*graphs.comb(6))

"""Single walks: answers and certificates against the oracle, and the corrections to the paper."""

import random

import graphs
import pytest
from graphs import graph_of
from oracle import Oracle, open_ends

import cutpaths
from cutpaths import Graph, InputError


def contains(route, arcs):
    times = len(arcs) // max(1, len(route.arcs)) + 2 if route.closed else 1
    taken = route.arcs * times
    return any(taken[start : start + len(arcs)] == arcs for start in range(len(taken)))


def assert_is_walk(oracle, route):
    assert oracle.nodes_of((route.nodes[0], route.arcs)) == route.nodes
    assert tuple(oracle.arcs[arc][0] for arc in route.arcs) == route.nodes[:-1]
    assert not route.closed or route.nodes[0] == route.nodes[-1]


def check_detour(oracle, pieces, avoided, may_start, may_end):
    assert (pieces[0].nodes[0], pieces[-1].nodes[-1]) == (avoided.nodes[0], avoided.nodes[-1])
    for piece in pieces:
        assert_is_walk(oracle, piece)
        assert not contains(piece, avoided.arcs)
    assert all(piece.nodes[-1] in may_end for piece in pieces[:-1])
    assert all(piece.nodes[0] in may_start for piece in pieces[1:])


def check_forcing(oracle, verdict, pattern):
    """No closed walk that avoids the pattern goes through all of the certificate."""
    assert verdict.nodes or verdict.arcs
    for arcs in oracle.avoiding(pattern):
        nodes = {oracle.all_arcs[arc][0] for arc in arcs}
        assert not (set(verdict.nodes) <= nodes and set(verdict.arcs) <= arcs)
    component = oracle.component[oracle.arcs[pattern[0]][0]]
    assert {*verdict.nodes, *(oracle.arcs[arc][0] for arc in verdict.arcs)} <= component


def check_cover(oracle, result, cover, may_start, may_end):
    routes = result.avoiding_cover()
    for route in routes:
        assert_is_walk(oracle, route)
        assert not contains(route, result.walk.arcs)
        alone = not route.arcs and not oracle.out[route.nodes[0]]
        assert route.closed or alone or (route.nodes[0] in may_start and route.nodes[-1] in may_end)
    assert {node for route in routes for node in route.nodes} == set(range(oracle.n))
    if cover == "arcs":
        assert {arc for route in routes for arc in route.arcs} == set(range(len(oracle.arcs)))
    if not result.safe:
        homes = [oracle.component[route.nodes[0]] for route in routes if route.closed]
        assert len(homes) == len(set(homes))
        assert oracle.component[oracle.n] not in homes


@pytest.mark.parametrize("family", graphs.FAMILIES)
@pytest.mark.parametrize("cover", ["nodes", "arcs"])
def test_answers_and_certificates(family, cover):
    rng = random.Random(2)
    for n, arcs in graphs.sample(family, 40):
        starts, ends = graphs.random_ends(rng, n) if rng.random() < 0.3 else ((), ())
        graph, oracle = graph_of(n, arcs), Oracle(n, arcs, starts, ends)
        opens = open_ends(n, arcs, starts, ends)
        index = cutpaths.Index(graph, cover, starts=starts, ends=ends)
        maximal = (
            sorted(oracle.maximal_safe(cover, False))[:5] + sorted(oracle.maximal_cut_paths())[:3]
        )
        for walk in [*graphs.random_walks(rng, n, arcs, 10), *maximal]:
            nodes, steps = oracle.nodes_of(walk), walk[1]
            result = cutpaths.verify(graph, nodes, cover, arcs=steps, starts=starts, ends=ends)
            expected = [oracle.is_cut_path(walk), *(oracle.is_safe(walk, cover, m) for m in (0, 1))]
            case = (n, arcs, starts, ends, walk)
            assert [
                bool(result.cut_path),
                bool(result.safe),
                bool(result.multi_safe),
            ] == expected, case
            questions = (index.is_cut_path, index.is_safe, index.is_multi_safe)
            assert [ask(nodes, arcs=steps) for ask in questions] == expected, case

            if result.cut_path:
                assert result.cut_path.nodes == (nodes[0], nodes[-1])
            elif nodes[-1] in oracle.own_component[nodes[0]]:
                check_detour(oracle, result.cut_path.detour, result.walk, (), ())
            if not result.safe:
                assert contains(result.walk, result.core.arcs)
                check_detour(oracle, result.safe.detour, result.core, *opens)
            elif steps:
                check_forcing(oracle, result.safe, steps)
            if not result.multi_safe:
                check_cover(oracle, result, cover, *opens)
            elif steps:
                assert len(result.multi_safe.nodes + result.multi_safe.arcs) == 1
                assert result.avoiding_cover() is None
                check_forcing(oracle, result.multi_safe, steps)


def test_path_component_alone_does_not_make_a_cut_path():
    graph = Graph.from_arcs(["ab", "bc", "cd", "cb", "da"])
    assert cutpaths.remainder_structure(graph, "abcd").path == {"b", "c"}
    assert not cutpaths.is_cut_path(graph, "abcd")


def test_a_component_of_one_node_with_a_self_loop_certifies_nothing():
    graph = Graph.from_arcs(["ab", "ba", "aa", "bb"])
    assert cutpaths.restricted_reachabilities(graph, "ab") == ({"a"}, {"b"})
    assert not cutpaths.is_multi_safe(graph, "ab")


@pytest.mark.parametrize("method", ["index", "remainder"])
def test_a_core_of_one_arc_needs_the_multi_safety_check(method):
    graph = Graph.from_arcs(["ab", "ba", "bc", "cb", "cd", "dc"])
    assert ("b", "c") in cutpaths.cut_arcs(graph)
    assert set(cutpaths.maximal_multi_safe_walks(graph, method=method)) == {(*"bab",), (*"cdc",)}


def test_an_arc_safe_walk_is_node_safe_only_if_all_its_arcs_are_cut_arcs():
    graph = Graph.from_arcs(["ab", "bc", "ac", "ca"])
    assert cutpaths.is_safe(graph, "cac", "arcs")
    assert ("a", "c") not in cutpaths.cut_arcs(graph)
    assert not cutpaths.is_safe(graph, "cac")


def test_walks_are_forced_from_the_sink_component_to_the_source_component():
    graph = Graph.from_arcs(["ab", "ba", "bc", "cb", "cd", "dc"])
    structure = cutpaths.remainder_structure(graph, "bc")
    assert (structure.sink, structure.source) == ({"a", "b"}, {"c", "d"})


@pytest.mark.parametrize(
    ("walk", "options", "message"),
    [
        ("", {}, "at least one node"),
        ("abx", {}, "node 3 of the walk, 'x'"),
        ("abb", {}, "step 2 of the walk, from 'b' to 'b', is not an arc"),
        ("ab", {"arcs": [2]}, "is not arc 2"),
        ("ab", {"arcs": [-3]}, "is not arc -3"),
        ("ab", {"arcs": []}, "1 steps, but 0"),
        ("abab", {"cover": "arcs"}, "2 parallel arcs"),
        ("ab", {"cover": "links"}, "cover must be one of"),
    ],
)
def test_bad_walks(walk, options, message):
    with pytest.raises(InputError, match=message):
        cutpaths.is_safe(Graph.from_arcs(["ab", "ab", "ba"]), walk, **options)

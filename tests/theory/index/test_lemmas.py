"""Each numbered statement of docs/proofs.md, by brute force. No code of cutpaths runs here."""

import random
from collections import Counter
from itertools import combinations

import graphs
import pytest
from oracle import Oracle
from terms import Rooted

CASES = [
    case
    for case in (
        *(case for n in (1, 2, 3) for case in graphs.all_strongly_connected(n)),
        *(case for f in (graphs.ears, graphs.multigraph) for case in graphs.sample(f, 60, 5)),
        *graphs.sample(graphs.spine, 60),
        graphs.comb(3),
    )
    if len(case[1]) > case[0]
]
covers = pytest.mark.parametrize("cover", ["nodes", "arcs"])


def from_every_root():
    return (Rooted(n, arcs, root) for n, arcs in CASES for root in range(n))


def cores(graph, oracle, cover):
    """Each core in which every shorter core from its first arc is safe, and whether it is."""
    walks = [(f,) for f in range(len(graph.arcs)) if graph.enters_join(f)]
    while walks:
        walk = walks.pop()
        if graph.leaves_split(walk[-1]) and (cover == "nodes" or len(walk) > 1):
            safe = holds(oracle, walk, cover, multi=False)
            yield walk, safe
            if not safe:
                continue
        walks += [(*walk, arc) for arc in graph.out[graph.arcs[walk[-1]][1]]]


def holds(oracle, walk, cover, multi):
    return oracle.is_safe((oracle.arcs[walk[0]][0], walk), cover, multi)


def safe_cores(cover):
    """The graph from each root, with its safe cores and whether each is multi-safe."""
    for n, arcs in CASES:
        oracle = Oracle(n, arcs)
        safe = [walk for walk, safe in cores(Rooted(n, arcs, 0), oracle, cover) if safe]
        verdicts = {walk: holds(oracle, walk, cover, multi=True) for walk in safe}
        for root in range(n):
            yield Rooted(n, arcs, root), oracle, verdicts


def test_1_and_2_bridges_tell_what_returns():
    for graph in from_every_root():
        for f, (x, y) in enumerate(graph.arcs):
            forward, backward = graph.is_bridge(f), graph.mirror.is_bridge(f)
            assert (y not in graph.reach(x, f)) == (forward or backward)
            loop = graph.loop(y)
            entries = [e for e, (t, h) in enumerate(graph.arcs) if h in loop and t not in loop]
            assert forward == (entries == [f])
            outside = graph.nodes - graph.mirror.dominated(x) if backward else graph.nodes
            assert graph.returning(f) == (loop if forward else outside)
            for tail, head, arc in graph.items("arcs") if forward else ():
                if tail in loop:
                    assert (head in loop) == (graph.level((tail, head, arc)) >= graph.pre[y])


def test_3_the_course_stays_in_a_strongly_connected_set():
    for n, arcs in CASES:
        graph = Rooted(n, arcs, 0)
        for f in filter(graph.enters_join, range(len(arcs))):
            y, returning = arcs[f][1], graph.returning(f)
            assert returning <= graph.reach(y, f, frozenset(returning))
            assert all(graph.returning_arcs(f, node) for node in returning)
            heads = [arcs[arc][1] for arc in graph.course(f, n + 1)]
            before = heads[: [*heads, y].index(y, 1)]
            assert len(set(before)) == len(before)


@covers
def test_4_to_6_safe_cores(cover):
    for n, arcs in CASES:
        graph, oracle = Rooted(n, arcs, 0), Oracle(n, arcs)
        for walk, safe in cores(graph, oracle, cover):
            f, g, heads = walk[0], walk[-1], [arcs[arc][1] for arc in walk]
            follows, simple = walk == graph.course(f, len(walk)), len(set(walk)) == len(walk)
            if follows and simple:
                assert not any({f, g} <= group for group in oracle.avoiding(walk))
            is_path = arcs[f][0] not in graph.returning(f) and heads[0] not in heads[1:]
            assert safe == (follows and (simple if cover == "arcs" else is_path))
            if safe:
                assert set(heads[:-1]) == graph.returning(f) & graph.mirror.returning(g)


@covers
def test_7_certificates(cover):
    for graph, oracle, verdicts in safe_cores(cover):
        for walk in verdicts if graph.root == 0 else ():
            f, g, avoiding = walk[0], walk[-1], set().union(*oracle.avoiding(walk))
            for tail, head, arc in graph.items(cover):
                certifies = avoiding.isdisjoint(graph.out[tail] if arc is None else [arc])
                cycles = graph.cycles_through((tail, head, arc))
                assert certifies == all(f in arcs and g in arcs for _, _, arcs in cycles)
                if certifies:
                    assert head not in graph.returning(f)
                    assert tail not in graph.mirror.returning(g)


@covers
def test_8_levels_below_a_bridge(cover):
    for graph in from_every_root():
        for f in filter(graph.is_bridge, range(len(graph.arcs))):
            y = graph.arcs[f][1]
            for item in graph.items(cover):
                if item[0] in graph.dominated(y):
                    always = all(f in arcs for _, _, arcs in graph.cycles_through(item))
                    assert always == (graph.level(item) < graph.pre[y])


def passes_ahead(graph, f, g, cover, with_root=False):
    below, y = graph.dominated(graph.arcs[g][1]), graph.arcs[f][1]
    if not graph.is_bridge(f) or not graph.is_bridge(g):
        return False
    if with_root and all(tail in below for tail, head in graph.arcs if head == graph.root):
        return True
    return any(c[0] in below and graph.level(c) < graph.pre[y] for c in graph.items(cover))


def passes_through_the_root(graph, f, g, cover):
    back, below = graph.mirror, graph.dominated(graph.arcs[g][1])
    return (graph.is_bridge(g) and back.is_bridge(f)) and any(
        c[0] in below
        and graph.level(c) == 0
        and back.pre[graph.landing(c)] >= back.pre[graph.arcs[f][0]]
        for c in graph.items(cover)
    )


@covers
def test_9_and_10_multi_safe_cores_from_every_root(cover):
    seen = set()
    for graph, _, verdicts in safe_cores(cover):
        for walk, multi_safe in verdicts.items():
            f, g = walk[0], walk[-1]
            inner = graph.root in [graph.arcs[arc][1] for arc in walk[:-1]]
            assert inner == (not graph.is_bridge(f) and not graph.mirror.is_bridge(g))
            if inner:
                assert multi_safe == passes_through_the_root(graph, f, g, cover)
            else:
                ahead = passes_ahead(graph, f, g, cover)
                assert multi_safe == (
                    ahead or passes_ahead(graph.mirror, g, f, cover, cover == "nodes")
                )
            seen.add((inner, multi_safe))
    assert len(seen) == 4


def rank(graph, f):
    x, y = graph.arcs[f]
    if graph.is_bridge(f):
        return 2, graph.pre[y]
    return (1, -graph.mirror.pre[x]) if graph.mirror.is_bridge(f) else (0, 0)


@covers
@pytest.mark.parametrize("multi", [False, True])
def test_11_and_12_chains(cover, multi):
    for graph, _, verdicts in safe_cores(cover):
        good = [walk for walk in verdicts if verdicts[walk] or not multi]
        longest = {walk[0]: walk for walk in sorted(good, key=len)}
        successors, places = {}, Counter()
        for f, walk in longest.items():
            later = [arc for arc in walk[1 : len(walk) - (cover == "arcs")] if arc in longest]
            places.update(walk[: walk.index(later[0])] if later else walk)
            if later:
                successors[f] = later[0]
                assert rank(graph, f) < rank(graph, later[0])
        assert all(one != other for one, other in combinations(successors.values(), 2))
        assert max(places.values(), default=0) <= 2


@covers
def test_13_a_walk_is_as_safe_as_its_longest_core(cover):
    for n, arcs in CASES:
        graph, oracle = Rooted(n, arcs, 0), Oracle(n, arcs)
        for _, walk in graphs.random_walks(random.Random(n), n, arcs, 12):
            first = min((i for i, e in enumerate(walk) if graph.enters_join(e)), default=len(walk))
            last = max((i for i, e in enumerate(walk) if graph.leaves_split(e)), default=-1)
            core = walk[first : last + 1] if last - first >= (cover == "arcs") else ()
            for multi in (False, True) if walk else ():
                expected = not core or holds(oracle, core, cover, multi)
                assert holds(oracle, walk, cover, multi) == expected

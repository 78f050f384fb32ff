"""Overlaps and twins."""

import pytest
from dna import gfa, read, reverse
from file_samples import (
    FASTG,
    GFA,
    JOINED,
    UNITIGS,
    A,
    B,
    arcs,
    spelled,
)

import cutpaths
from cutpaths import FormatError


def test_arrays_that_kernels_trust_are_read_only():
    found = cutpaths.contigs(graph := read(GFA))
    for array in (graph.tails, graph.lengths, graph.depths, found.lengths, found.walks.lengths):
        with pytest.raises(ValueError, match="read-only"):
            array.sort()


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (gfa("S a * LN:i:5; S b AC; L a + b + 0M"), {}, "cutpaths walks"),
        (gfa("S a ACG; S b CGTTT; L a + b + 4M"), {}, "longer than its segment"),
        (gfa("S a TTCA; S b AGGC; L a + b + *"), {}, "-k 1 if segments do not overlap"),
        (">0 L:+:1:+\nCAAA\n>1\nAAAG\n", {}, r"several lengths fit \(1, 2, 3\); give -k"),
        (UNITIGS, {"k": 15}, "-k 22 would fit"),
    ],
)
def test_a_graph_that_cannot_be_spelled_still_has_walks(text, options, message):
    graph = read(text, **options)
    assert [len(walk) for walk in cutpaths.maximal_multi_safe_walks(graph)] == [2, 2]
    with pytest.raises(FormatError, match=message):
        cutpaths.contigs(graph)


def test_k_settles_overlaps():
    assert spelled(">0 L:+:1:+\nCAAA\n>1\nAAAG\n", k=4) == ["CAAAG"]
    assert spelled(gfa("S a TTCA; S b AGGC; L a + b + *"), k=1) == ["TTCAAGGC"]
    assert spelled(FASTG, k=21) == [JOINED]
    assert spelled(f">0 LN:i:25\n{A}\n>1 LN:i:24\n{reverse(B)}\n", k=22) == [JOINED]


def test_inexact_overlaps_keep_the_earlier_segment():
    for link, expected in [
        ("a + b + 2M1I1M", "AACCGT"),
        ("b - a - 1M1D2M", "AACCGT"),
        ("a + b + 2M", "AACCGGGT"),
    ]:
        text = gfa(f"S a AACCG; S b CCGGT; L {link}")
        assert spelled(text) == [expected]
        assert "differ in the overlap of 1 link" in read(text).notes[0]


def test_a_link_that_is_its_own_twin_is_one_arc():
    graph = read(gfa("S a RYKMBVDHNSWAT; L a + a - 2M; L a + a - 2M"))
    assert (arcs(graph), graph.link_count) == ([("a+", "a-")], 1)
    assert graph.sequence("a-") == "ATWSNDHBVKMRY"


@pytest.mark.parametrize(
    "links", ["L a + b + 3M; L b - a - 5M", "L b - a - 5M; L a + b + 3M; L a + b + 3M"]
)
def test_inexact_twins_each_measure_their_own_first_segment(links):
    assert spelled(gfa(f"S a TCGA; S b CGGGACT; {links}")) == ["TCGACT"]

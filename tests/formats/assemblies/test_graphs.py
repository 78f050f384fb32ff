"""Assembly graphs in every dialect."""

import pytest
from dna import gfa, read, reverse
from file_samples import (
    FASTG,
    GFA,
    GFA2,
    JOINED,
    SEGMENTS,
    UNITIGS,
    A,
    B,
    arcs,
    spelled,
)


@pytest.mark.parametrize(
    "text",
    [
        GFA,
        UNITIGS,
        FASTG,
        GFA2,
        gfa(f"L a + b + 21M; S a {A}; S b {B}"),
        gfa(f"S a {A.lower()}; S b {B}; L a + b + 21M; L b - a - 21M; L a + b + 21="),
        gfa(f"S a {A}; S b {reverse(B)}; L b + a - *"),
        gfa(f"S a {A}; S b {B} LN:i:99; L a + b + 21M"),
        gfa(f"S a {A}; S e * LN:i:0; S b GGT; L a + e + 0M; L e - a - *; L e + b + 0M"),
        gfa(f"S a {A}; S b {B}; L b - a - 20M; L a + b + 21M"),
        gfa(f"S a {A}; S b {B}; L a + b + 21:; C a + b + 0 *; J b + a + 5"),
        gfa(f"S a {A}; S e  LN:i:0; S b GGT; L a + e + 0M; L e + b + OM"),
        f">SRR1_0 ka:f:1.0 L:+:1:+\n{A}\n>SRR1_1 ka:f:2.0\n{B}\n",
    ],
)
def test_one_adjacency_in_every_dialect(text):
    assert spelled(text) == [JOINED]


def test_a_palindromic_fastg_segment_has_one_record():
    graph = read(">A:P;\nGGAC\n>A';\nGTCC\n>P:A';\nACGT\n", k=2)
    assert arcs(graph) == [("A+", "P+"), ("A+", "P-"), ("P+", "A-"), ("P-", "A-")]


def test_a_long_first_segment_with_an_iupac_code_is_still_gfa():
    assert read(gfa(f"S a R{'A' * 2**20}")).lengths.tolist() == [2**20 + 1]


def test_what_is_set_aside_is_said():
    notes = read(gfa(f"{SEGMENTS}; C é + b + 0 *; J b + é + 5; L é + b + 21M; L b - é - 20M")).notes
    assert [word in " ".join(notes) for word in ("1 jump", "1 containment", "disagree")] == [
        True
    ] * 3


def test_depths():
    tags = ["DP:f:2.5 KC:i:1", "KC:i:9", "RC:i:8", "ll:f:1.5e+01", "rd:i:0"]
    text = (
        ";".join(f"S s{n} ACGA {tag}" for n, tag in enumerate(tags)) + "; S x ACGT; L s0 + s1 + 1M"
    )
    graph = read(gfa(text))
    assert graph.depths.tolist()[:-1] == [2.5, 3, 2, 15, 0]
    deep = graph.with_min_depth(2.6)
    assert (list(deep.segments), deep.link_count) == (["s1", "s3", "x"], 0)
    assert deep.notes[-1] == "dropped 3 segments of depth below 2.6; kept 1 of unknown depth"

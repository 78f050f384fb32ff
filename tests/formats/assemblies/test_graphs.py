"""Assembly graphs in every dialect."""

import io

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

import cutpaths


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
        gfa(f"S a {A} LN:i:+25 me:f:0.5; S b {B} me:Z:other; L a + b + :21"),
        f">SRR1_0 ka:f:1.0 L:+:1:+\n{A}\n>SRR1_1 ka:f:2.0\n{B}\n",
    ],
)
def test_one_adjacency_in_every_dialect(text):
    assert spelled(text) == [JOINED]


def test_a_palindromic_fastg_segment_has_one_record():
    graph = read(">A:P;\nGGAC\n>A';\nGTCC\n>P:A';\nACGT\n", k=2)
    assert arcs(graph) == [("A+", "P+"), ("P+", "A-")]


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


def test_depth_from_counts_of_reads_is_doubted():
    assert "no depth if RC counts reads" in read(gfa("S a ACGT RC:i:2")).notes[0]
    assert read(gfa("S a ACGT RC:i:8 ll:f:2")).notes == ()


def test_a_name_that_calls_a_segment_circular():
    text = "S utg000001c ACCTG; S utg000002l ACC; S ptg000003c GGGA; S 1c AA; "
    graph = read(gfa(text + "L ptg000003c + utg000002l + 0M"))
    found = {contig.sequence: contig.circular for contig in cutpaths.contigs(graph)}
    assert found == {"ACCTG": True, "GGTTCCC": False, "AA": False}
    assert ["is closed" in graph.notes[0], "stays linear" in graph.notes[1]] == [True, True]


@pytest.mark.parametrize(
    "text",
    [
        gfa("S a GGTCA; S b TCATT; S c AATCA; L a + b + 3M; L c + b + 3M; L a + x + 3M"),
        gfa("S a GGTCA; S b TCATT; S c AATCA; L a + b + 3M; L c + b + 3M; L x + a - 3M"),
        gfa("S a GGTCA; S b TCATT; S c AATCA; L a + b + 3M; L c + b + 3M; L a + a - 9M"),
        gfa("S a GGTCA; S b TCATT; S c AATCA; L a + b + 3M; L c + b + 3M; E * x- a+ 5 8$ 2 5$ *"),
        ">a L:+:b:+ L:+:x:-\nGGTCA\n>b\nTCATT\n>c L:+:b:+\nAATCA\n",
        ">a:b,x';\nGGTCA\n>b;\nTCATT\n>c:b;\nAATCA\n",
    ],
)
def test_a_bad_link_leaves_a_molecule_end(text):
    with pytest.raises(cutpaths.FormatError, match="--cut-bad-links"):
        spelled(text)
    assert spelled(text, cut_bad_links=True) == ["AATGATT", "GGTCA"]


@pytest.mark.parametrize("name", ["=a", "*a"])
def test_a_name_that_gfa_1_reserves(name):
    with pytest.raises(cutpaths.InputError, match="cannot be written in GFA 1"):
        cutpaths.write_gfa(read(gfa(f"S {name} 2 AC")), io.BytesIO())


@pytest.mark.parametrize(
    "paths",
    ["P p a+,b+ *; P q c-,b- *", "W s 1 x * * <b<a; W s 2 x * * >b>c", "O p a+_b+; O q b+_c+"],
)
def test_paths_that_end_inside_a_contig(paths):
    graph = read(
        gfa(f"S a AAC; S b GT; S c TTG; L a + b + 0M; L b + c + 0M; {paths}").replace("_", " ")
    )
    assert "at 2 places" in cutpaths.contigs(graph).notes[0]
    ended = cutpaths.contigs(graph.with_path_ends())
    assert (sorted(contig.sequence for contig in ended), ended.notes) == (["AACGT", "GTTTG"], ())
    assert cutpaths.contigs(graph).lengths.tolist() == [8]


def test_paths_that_end_where_contigs_do_need_no_note():
    text = "S a AAC; S b GT; L a + b + 0M; P p a+,b+ *; P contig_1 a+ *"
    assert cutpaths.contigs(read(gfa(text))).notes == ()

"""Readers give the right graph, or one clear error."""

import bz2
import gzip
import io
import lzma
import random

import lz4.frame
import pytest
from dna import gfa, read, reverse

import cutpaths
from cutpaths import FormatError, InputError
from cutpaths.formats.streams.compression import compressing

A, B = "TTGACCATGGCTAAGCTTCGGATCA", "CCATGGCTAAGCTTCGGATCAGGT"  # they overlap by 21
JOINED = A + "GGT"
SEGMENTS = f"S é {A}; S b {B}"
GFA = gfa(f"H VN:Z:1.0; {SEGMENTS}; L é + b + 21M; P p é+,b+ *")
UNITIGS = f">0 LN:i:25 KC:i:8 L:+:1:+ \n{A}\n>1 LN:i:24  L:-:0:-\n{B[:9]}\n{B[9:]}\n"
FASTG = "".join(
    f">{header};\n{bases}\n"
    for header, bases in [
        ("EDGE_1_length_25_cov_2.5:EDGE_2_length_24_cov_1", A),
        ("EDGE_1_length_25_cov_2.5'", reverse(A)),
        ("EDGE_2_length_24_cov_1", B),
        ("EDGE_2_length_24_cov_1':EDGE_1_length_25_cov_2.5'", reverse(B)),
    ]
)
GFA2 = gfa(f"S a 25 {A}; S b 24 {B}; E * b+ a+ 0 21 4 25$ *; E * a+ b+ 3 5 3 5 2M; G g a+ b- 9 *")
EDGES = "é b\nb c\nc é\n"
DIMACS = "c roads\np sp 3 2\na 1 2 7\nc more\na 1 2 7\n"
MATRIX = "%%MatrixMarket matrix coordinate pattern symmetric\n% note\n3 3 2\n2 1\n3 3\n"
GRAPHML = """<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<graph edgedefault="directed"><edge source="a" target="b&amp;"/><node id="a"/><node id="b&amp;"/>
<node id="c"/><edge source="a" target="c" directed="false"/></graph></graphml>"""
EVERY_FORMAT = [GFA, UNITIGS, FASTG, GFA2, EDGES, DIMACS, MATRIX, GRAPHML]


def arcs(graph):
    return sorted(
        (graph.names[t], graph.names[h]) for t, h in zip(graph.tails, graph.heads, strict=True)
    )


def spelled(text, **options):
    return [contig.sequence for contig in cutpaths.contigs(read(text, **options))]


def zstd(data):
    with compressing(stream := io.BytesIO(), ".zst") as compressor:
        compressor.write(data)
    return stream.getvalue()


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


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (DIMACS, ["12", "12"]),
        ("p edge 2 1\ne 1 2\n", ["12", "21"]),
        (MATRIX, ["12", "21", "33"]),
        (GRAPHML, ["ab&", "ac", "ca"]),
        ("# FromNodeId\tToNodeId\n1\t2\n2\t01\n", ["12", "201"]),
        ("a b 1,5\nb  c 2,5\n", ["ab", "bc"]),
        ("a b {'w': 1, 'c': 2}\nb c {}\n", ["ab", "bc"]),
        ("a;b;1,5\n;;\nb;c;2\n", ["ab", "bc"]),
        ("New York,Los Angeles\nLos Angeles, Rome\n", ["Los AngelesRome", "New YorkLos Angeles"]),
        ('"a,1","b ""x"""\nc,"a,1"\n', ['a,1b "x"', "ca,1"]),
        ('"a 1" b\nb\t"a 1"\n', ["a 1b", "ba 1"]),
        ("id,Target,Source\n1,a,b\n", ["ba"]),
        ("My roads\n\nfrom,to\na,b\nb,c\n", ["ab", "bc"]),
        ("Roads of Rome in 1999\n1 2\n2 3\n3 1\n", ["12", "23", "31"]),
        ("u v\n1 2\n2 3\n", ["12", "23"]),
        ("u,v,weight\na,b,1\nb,c,2\n", ["ab", "bc"]),
        ("source target\ntarget x\n", ["sourcetarget", "targetx"]),
        ("s 1\n1 2\n2 3\n", ["12", "23", "s1"]),
        ("gene1 gene2\na b\n", ["ab"]),
        ("node1 node2\nnode3 node4\n", ["node1node2", "node3node4"]),
        ("é b\n".encode() + "b ü\n".encode("latin-1"), ["bü", "éb"]),
        ("x y\ny x\nBRCA1 BRCA2\nfrom to\n", ["BRCA1BRCA2", "fromto", "xy", "yx"]),
        ("start,end,source,target\n1,2,a,b\n", ["ab"]),
        ("sp|1 sp|2\nsp|2 sp|1\n", ["sp|1sp|2", "sp|2sp|1"]),
        (",u,v\n0,5,6\n1,6,5\n", ["56", "65"]),
        (",target,source\n0,a,b\n", ["ba"]),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "a"\n', ["ab", "ba"]),
        ('"V1" "V2"\n"1" 5 6\n"2" 6 5\n', ["56", "65"]),
        ("0,1\na,b\nb,a\n", ["ab", "ba"]),
        ("#id\tsource\ttarget\n7\t1\t2\n", ["12"]),
        ("My roads\n1 2 9\n2 3 9\n3 1 9\n", ["12", "23", "31"]),
        ("V1\tV2\n1\t5\t6\n2\t6\t5\n", ["56", "65"]),
        ("sep=:\na:b\n", ["ab"]),
        ("S\tA\nA\tT\nc\tp\n", ["AT", "SA", "cp"]),
    ],
)
def test_networks(text, expected):
    assert sorted(map("".join, arcs(read(text)))) == expected


def test_guesses_can_be_overridden():
    assert arcs(read("u v\n1 2\n", header=False)) == [("1", "2"), ("u", "v")]
    assert arcs(read("u v\na b\n", header=True)) == [("a", "b")]
    assert arcs(read("a,1 b,2\n", delimiter=" ")) == [("a,1", "b,2")]
    assert arcs(read("a pp b\nb pp c\n", columns=(2, 0))) == [("b", "a"), ("c", "b")]
    assert arcs(read(">a >b\n", format="edges")) == [(">a", ">b")]


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: text.encode("latin-1"),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}
COMPRESSORS = [gzip.compress, bz2.compress, lzma.compress, lz4.frame.compress, zstd]


@pytest.mark.parametrize("save", SAVED)
def test_however_a_file_is_saved(save):
    for text in EVERY_FORMAT:
        assert arcs(read(SAVED[save](text))) == arcs(read(text))
    assert spelled(SAVED[save](GFA)) == spelled(SAVED[save](UNITIGS)) == [JOINED]


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_all_frames_are_read_and_a_cut_archive_is_refused(compress):
    first, second = compress(b"a b\nb c\n"), compress(b"c d\nd e\n")
    assert read(first + second).arc_count == 4
    for size in range(8, len(second)):
        with pytest.raises(FormatError, match="cut off"):
            read(first + second[:size])
    with pytest.raises(FormatError, match="damaged"):
        read(first + b"\x07" + second[1:] + first)


def test_padding_between_xz_streams():
    assert (
        read(lzma.compress(b"a b\n") + bytes(4) + lzma.compress(b"b c\n") + bytes(4)).arc_count == 2
    )


def test_a_palindromic_fastg_segment_has_one_record():
    graph = read(">A:P;\nGGAC\n>A';\nGTCC\n>P:A';\nACGT\n", k=2)
    assert arcs(graph) == [("A+", "P+"), ("A+", "P-"), ("P+", "A-"), ("P-", "A-")]


def test_a_long_first_segment_with_an_iupac_code_is_still_gfa():
    assert read(gfa(f"S a R{'A' * 2**20}")).lengths.tolist() == [2**20 + 1]


def test_arrays_that_kernels_trust_are_read_only():
    found = cutpaths.contigs(graph := read(GFA))
    for array in (graph.tails, graph.lengths, graph.depths, found.lengths, found.walks.lengths):
        with pytest.raises(ValueError, match="read-only"):
            array.sort()


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("", None, "empty"),
        (b"\x01\x00\x00\x00\x00\x02", None, "binary"),
        (gfa("S a AC; L a + x + 0M"), 2, "segment 'x', which the file does not define"),
        (gfa("S a AC; S a AC"), 2, "defined twice"),
        (gfa("S a AC; L a + a ? 0M"), 2, "strand"),
        (gfa("S a AC; S b A3C"), 2, "'3' is not a base"),
        (gfa("S a AC; S b"), 2, "needs a name and a sequence"),
        (gfa("S a AC; S b AC LN:i:9"), 2, "2 of its 9 bases"),
        (gfa("S a AC; L a + a + 1M")[:-2], 2, "cut off"),
        (gfa("S a AC; L a + a + 1M")[:-4], 2, "cut off"),
        ("S a AC\n", 1, "tabs"),
        (UNITIGS[:-5], 3, "incomplete"),
        (UNITIGS[: UNITIGS.index(">1")], 1, "does not define"),
        (UNITIGS.replace("L:+:1:+", "L:+:1"), 1, "not of the form"),
        (f">0 LN:i:25\n{A}\n", None, "give -k"),
        (FASTG[:-4], 7, "not the reverse complement"),
        (FASTG[: FASTG.rindex(">")], 5, "no record of its reverse"),
        ("#a b\nb c\nc #a\n", 1, "a comment or an arc"),
        ("a\tpp\tb\nb\tpp\ta\n", 1, "--columns"),
        ("(0, 0) (1, 0) {}\n(1, 0) (0, 0) {}\n", 1, "unclear where the names end"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n", 1, "adjacency matrix"),
        ("digraph G {\na -> b\n}\n", None, "this is DOT"),
        (">1 LN:i:4 RC:i:5 XC:f:1.0\nACGT\n", None, "sequences without links"),
        (gfa("S a AC DP:f:1; S b ACG")[:-2], 2, "incomplete"),
        ("id,u,v\n7,1,2\n8,2,1\n", 2, "--columns"),
        ("#N/A b\nb c\n", 1, "error value"),
        ("a b\nb c\nc\n", 3, "two node names"),
        ("a b 1\nb c 1\nc a", 3, "too few fields"),
        ("a b\nb c\nNew York b\n", 3, "unclear where the names end"),
        ('a,b\n"b,c\n', 2, "bad quotes"),
        ("p sp 1000000000000 1\na 1 2 1\n", 1, "past the limit"),
        (MATRIX.replace("3 3 2", "1000000000000 1000000000000 2"), 3, "past the limit"),
        (MATRIX.replace("3 3 2", "3 4 2"), 3, "not square"),
        (MATRIX.replace("3 3 2", "3 3 3"), None, "promises 3 arcs"),
        (DIMACS.replace("a 1 2", "a 0 2"), 3, "from 1 to 3"),
        (GRAPHML[:-9], 3, "bad XML"),
        (GRAPHML.replace('<node id="c"/>', ""), 3, "not defined"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', 1, "entity"),
    ],
)
def test_malformed_files(text, line, message):
    with pytest.raises(FormatError, match=message) as failure:
        read(text)
    assert failure.value.line == line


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


def test_what_is_set_aside_is_said():
    notes = read(gfa(f"{SEGMENTS}; C é + b + 0 *; J b + é + 5; L é + b + 21M; L b - é - 20M")).notes
    assert [word in " ".join(notes) for word in ("1 jump", "1 containment", "disagree")] == [
        True
    ] * 3


def test_numbers_written_two_ways_are_pointed_out():
    assert read("1,2.0\n2,1.0\n").notes == ("names are text, so 2 and 2.0 are two nodes",)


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


@pytest.mark.parametrize("number", range(len(EVERY_FORMAT)))
def test_mutated_files_give_a_result_or_an_error(number):
    rng, original = random.Random(number), EVERY_FORMAT[number].encode()
    outcomes = set()
    for _ in range(400):
        data = bytearray(original)
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(data) + 1)
            piece = rng.choice(
                [
                    b"",
                    b"\n",
                    b"\t",
                    b" ",
                    b"*",
                    b"9" * 30,
                    b"\xff",
                    b'"',
                    b";",
                    b"-",
                    b":",
                    original[place // 2 : place],
                ]
            )
            data[place : place + rng.choice([0, 1, 1, 5, 500])] = piece
        try:
            graph = read(bytes(data))
            cutpaths.write_walks(cutpaths.maximal_safe_walks(graph), io.BytesIO())
            outcomes.add("read")
            if isinstance(graph, cutpaths.AssemblyGraph):
                cutpaths.write_contigs(cutpaths.contigs(graph), io.BytesIO(), "gfa")
                list(cutpaths.audit(graph))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}

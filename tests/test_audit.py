"""Audits, pictures and pages."""

import csv
import json
import random
import shutil
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import graphs
import pytest
from dna import gfa, read
from oracle import Oracle

import cutpaths

# a and b lead into the repeat r, which leads to c and d.
CROSS = (
    gfa(
        "S a TTAC; S b GGAC; S r ACGGT; S c GTAA; S d GTCCC; "
        "L a + r + 2M; L b + r + 2M; L r + c + 2M; L r + d + 2M; "
        "P whole a+,r+ *; P chosen a+,r+,c+ *"
    )
    + "P\tscaffold\ta+;b+,c+\t*\nW\ts\t1\tchr\t0\t8\t<d<r\n"
)
ODD = ["<script>alert(1)</script>", 'a"b', "x\\N&amp;", "=1+1"]
ODD_GFA = gfa(
    "S 0 TTAC; S 1 GGAC; S 2 ACGT; S 3 CC; L 0 + 2 + 2M; L 1 + 2 + 2M; "
    "L 2 + 3 + 0M; L 2 + 0 + 0M; P 0p 1+,2+,0+ *"
)
ODD_GFA = "".join(
    ODD[int(c)] if c in "0123" and after != "M" else c
    for c, after in zip(ODD_GFA, ODD_GFA[1:] + " ", strict=True)
)
needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


@pytest.mark.parametrize("kind", ["safe", "multi-safe"])
@pytest.mark.parametrize("cover", ["nodes", "arcs"])
def test_pieces_are_the_maximal_safe_subwalks(kind, cover):
    rng = random.Random(6)
    for n, arcs in [*graphs.sample(graphs.spine, 15), *graphs.sample(graphs.loose, 15)]:
        links = [f"L {t} + {h} {'-' if rng.random() < 0.05 else '+'} 0M" for t, h in arcs]
        graph = read(gfa(";".join([*(f"S {node} A" for node in range(n)), *links])))
        arcs = list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
        oracle = Oracle(2 * n, arcs)
        walks = list(graphs.random_walks(rng, 2 * n, arcs, 8))
        paths = {
            str(i): [graph.names[node] for node in oracle.nodes_of(w)] for i, w in enumerate(walks)
        }
        for walk, path in zip(walks, cutpaths.audit(graph, paths, kind, cover), strict=True):
            nodes = oracle.nodes_of(walk)
            safe = {
                (i, j + 1)
                for j in range(len(nodes))
                for i in range(j + 1)
                if oracle.is_safe((nodes[i], walk[1][i:j]), cover, kind == "multi-safe")
            }
            maximal = sorted((i, j) for i, j in safe if not {(i - 1, j), (i, j + 1)} & safe)
            assert [piece[:2] for piece in path.pieces] == maximal
            assert all(place.competing or place.may_end for place in path.breaks)


def test_every_form_of_an_audit(run, write):
    outcome = run("audit", write(CROSS), "--bed", "b", "--fasta", "f", "--colours", "c")
    assert outcome.out.splitlines()[1:] == [
        "whole\t7\tyes\t1\t7\t0-7\t.",
        "chosen\t9\tno\t2\t7\t0-7,2-9\t2-7 after r+, c+ competes with d+",
        "scaffold\t12\tno\t3\t4\t0-4,4-8,8-12\t4-4 gap between a+ and b+; "
        "8-8 no link between b+ and c+",
        "s#1#chr\t8\tyes\t1\t8\t0-8\t.",
    ]
    assert "2 of 4 paths are multi-safe" in outcome.err
    assert "need not be wrong" in outcome.err
    assert "chosen\t2\t7\tafter_r+_c+_competes_with_d+\n" in Path("b").read_text()
    assert ">chosen:2-9 length=7 circular=false walk=>r>c\nACGGTAA\n" in Path("f").read_text()
    assert "r,#D55E00,between pieces\n" in Path("c").read_text()
    paths = json.loads(run("audit", write(CROSS), "--json").out)["paths"]
    assert [(path["name"], path["safe"]) for path in paths[:2]] == [
        ("whole", True),
        ("chosen", False),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "p\na+,r+;\nr+,c+\np'\nc-,r-;\nr-,a-\n",
        "p\t9\t0\t9\t+\t>a>r[N10N]>r>c\t9\t0\t9\t9\t9\t60\nlost\t9\t*\t*\t*\t*\t*\t*\t*\t*\t*\t0\n",
        "P\tp\ta+,r+;r+,c+\t*\n",
    ],
)
def test_files_of_paths(write, text):
    (path,) = cutpaths.audit(read(CROSS), write(text))
    assert [piece.walk for piece in path.pieces] == [("a+", "r+"), ("r+", "c+")]
    assert (path.name, path.breaks[0].cause) == ("p", "gap")


def test_bad_paths(run, write):
    assert (
        "paths, line 2: a path names segment 'x'"
        in run("audit", write(CROSS), write("p\na+,x+\n", "paths"), code=1).err
    )
    assert "no P or W lines" in run("audit", write(gfa("S a AC")), code=1).err


def test_contigs_pass_their_own_audit(run, example):
    run("contigs", example, "-o", "c.gfa", "--gaf", "c.gaf")
    for files in (["c.gfa"], [example, "c.gaf"]):
        assert "1,238 of 1,238 paths" in run("audit", *files).err


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(Path(path).read_text())

    def handle_starttag(self, tag, attributes):
        self.tags |= {tag, *(name for name, _ in attributes)}

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("command", ["contigs", "audit"])
def test_names_stay_text_in_pages_and_tables(run, write, command):
    run(command, write(ODD_GFA, "<b>.gfa"), "--report", "r.html", "--colours", "c.csv")
    page = Page("r.html")
    assert not page.tags & {"script", "src", "href", "link"}
    assert all(text in page.text for text in (ODD[0], "<b>.gfa", "unitigs", "E-size"))
    names = [row[0] for row in csv.reader(Path("c.csv").read_text().splitlines())]
    assert names == ["Name", *ODD[:3], "'=1+1"]


def test_pages_stay_small(run, write):
    path = write("".join(f"S\t{n}\tACGT\nP\tp{n}\t{n}+;{n}-\t*\n" for n in range(20_000)))
    for command in ("contigs", "audit"):
        run(command, path, "--report", "r.html")
        assert 2_000 < Path("r.html").stat().st_size < 150_000


@needs_graphviz
def test_names_stay_text_in_pictures(run, write):
    run("check", write(ODD_GFA), *(name + "+" for name in ODD[1:]), "--draw", "p.svg")
    texts = {element.text for element in ElementTree.parse("p.svg").iter()}
    assert {name + "+" for name in ODD} <= texts
    assert "<svg" in cutpaths.verify(cutpaths.Graph.from_arcs(["ab", "ba"]), "ab")._repr_svg_()


def test_a_large_graph_is_collapsed_and_dot_needs_no_graphviz(run, example, monkeypatch):
    monkeypatch.setenv("PATH", "")
    run("check", example, "<139>842<153", "--draw", "p.dot")
    dot = Path("p.dot").read_text()
    assert "more nodes" in dot
    assert dot.count("peripheries") < 30
    assert "install graphviz" in run("check", example, "<139>842", "--draw", "p.svg", code=1).err

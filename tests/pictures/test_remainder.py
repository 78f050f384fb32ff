"""Drawings of a walk."""

import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from audit_samples import ODD, ODD_GFA

import cutpaths

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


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

"""Gaps and palindromes."""

import io
import random

import gfapy
import pytest
from dna import canonical, gfa, kmers_of, molecules, read, reverse
from file_samples import spelled

import cutpaths

FOLD = "S a GGTC; S b ATTC; S r TCAAG; S p AGCT; L a + r + 2M; L b + r + 2M; L r + p + 2M"


@pytest.mark.parametrize("more", ["", "; L r + p - 2M", "; L p + r - 2M"])
def test_a_palindrome_is_one_node(run, write, more):
    path = write(gfa(FOLD + more))
    outcome = run("contigs", path, "--gfa", "out.gfa")
    assert sorted(bases for _, bases in outcome.records) == ["ATTCAAGCTTGA", "GGTCAAGCTTGA"]
    assert "2 dead ends" in outcome.err
    gfapy.Gfa.from_file("out.gfa", vlevel=3).validate()
    assert run("contigs", "out.gfa").out == outcome.out
    assert "2 of 2 paths" in run("audit", "out.gfa").err
    assert "Multi-safe: yes" in run("check", path, "r+", "p-", "r-").out
    assert len(run("walks", path).out.splitlines()) == 4
    ended = run("contigs", path, "--ends", write("end p-", "ends")).records
    assert sorted(bases for _, bases in ended) == ["ATTCAAGCT", "GGTCAAGCT"]


def test_a_palindrome_in_a_blunt_graph_keeps_its_strands():
    assert spelled(gfa("S a GGC; S p AT; L a + p + 0M")) == ["GGCAT"]


def test_contigs_at_even_k_are_true_and_come_once():
    rng, folded = random.Random(3), 0
    for _ in range(60):
        k = rng.choice([4, 6])
        circles = molecules(rng, k)
        kmers = {canonical(w) for c in circles for w in kmers_of((c * k)[: len(c) + k - 1], k)}
        graph = read("".join(f">{w}\n{w}\n" for w in sorted(kmers)), format="unitigs", k=k)
        folded += "one node" in " ".join(graph.notes)
        found = cutpaths.contigs(graph)
        assert len({canonical(contig.sequence) for contig in found}) == len(found)
        assert {node[:-1] for contig in found for node in contig.walk} == kmers
        for contig in found:
            rounds = [c * (len(contig.sequence) + 2) for c in circles]
            assert any(contig.sequence in c or reverse(contig.sequence) in c for c in rounds)
    assert folded > 20


GAPPED = "S a GGTCA; S b TCATT; S c CCGAC; S o ACCTG; L a + b + 3M; L b + c - 0M; L o + o + 0M"


def test_a_blunt_link_among_exact_overlaps_is_a_gap():
    graph = read(gfa(GAPPED))
    found = [(contig.sequence, contig.circular) for contig in cutpaths.contigs(graph)]
    assert found == [("GGTCATT", False), ("CCGAC", False), ("ACCTG", True)]
    assert "first at line 6" in graph.notes[0]
    cutpaths.write_gfa(graph, stream := io.BytesIO())
    assert b"S\tb\tTCATT\tLN:i:5\tme:Z:R\n" in stream.getvalue()


def test_a_gap_leaves_the_other_link_unforced():
    text = gfa("S a GGTCA; S b TCATT; S c CCGAC; L a + b + 3M; L a + c + 0M")
    assert spelled(text) == ["GGTCATT", "CCGAC"]
    assert spelled(text + gfa("S d AATCA; L d + b + 3M")) == ["AATGATT", "GGTCA", "CCGAC"]


def test_a_blunt_link_among_varied_overlaps_stays():
    assert read(gfa(GAPPED + "; S d AAAGG; L d + a + 2M")).link_count == 4

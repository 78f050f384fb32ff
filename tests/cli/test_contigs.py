"""``cutpaths contigs`` and ``build``."""

import gzip
import json
from pathlib import Path

import dna
import gfapy
from command_samples import GRAPH
from dna import gfa


def test_every_form_of_contigs(run, write):
    outcome = run(
        "contigs", write(GRAPH), "--gaf", "a", "--tsv", "t.gz", "--gfa", "g", "--summary", "s"
    )
    assert outcome.records == [
        (">contig_1 length=8 depth=1.75 circular=false walk=>b>r", "GGGACGGT"),
        (">contig_2 length=7 depth=1.83 circular=false walk=>a>r", "TTACGGT"),
        (">contig_3 length=4 circular=true walk=>o", "CATT"),
    ]
    assert "4 segments, 3 links, 2 components, 3 dead ends" in outcome.err
    assert Path("a").read_text().splitlines()[2] == "contig_3\t4\t0\t4\t+\t>o\t6\t0\t4\t4\t4\t255"
    assert (
        gzip.decompress(Path("t.gz").read_bytes()).splitlines()[1]
        == b"contig_1\t8\t1.75\tfalse\t2\t>b>r"
    )
    summary = json.loads(Path("s").read_text())
    assert summary["contigs"] == {"count": 3, "mean": 6.3, "total": 19, "longest": 8, "e_size": 7}
    written = gfapy.Gfa.from_file("g", vlevel=3)
    written.validate()
    assert len(written.paths) == 3
    assert run("contigs", "g").out == outcome.out


def test_filters_and_ends(run, write):
    path = write(GRAPH)
    assert len(run("contigs", path, "--min-length", 8).records) == 1
    assert run("contigs", path, "--min-length", 99, "--report", "r").out == ""
    assert "dropped 2 segments" in run("contigs", path, "--min-depth", 2).err
    assert (
        "0 segments"
        in run("contigs", write(gfa("S a AC DP:f:1"), "low"), "--min-depth", 2, "--report", "r").err
    )
    for line in ("end a+", "start a-", "a", "<a"):
        found = run("contigs", path, "--ends", write(line, "ends")).records
        assert [bases for _, bases in found] == ["GGGACGGT", "TTAC", "CATT"]
    assert "ends, line 2" in run("contigs", path, "--ends", write("a\nend z\n", "ends"), code=1).err


def test_contig_names_avoid_segment_names(run, write):
    assert (
        "P\tsafe_contig_1\tcontig_1+"
        in run("contigs", write(gfa("S contig_1 AC")), "-o", "/dev/null", "--gfa", "-").out
    )


def test_sequences_in(run, write):
    genome = write(dna.fasta(["AACCAGATTCC"]), "g.fa")
    ((header, bases),) = run("contigs", genome, "-k", 5, "--circular").records
    assert "length=11 depth=1.00 circular=true" in header
    assert bases in "AACCAGATTCC" * 2
    run("build", genome, "-k", 5, genome, "--linear", "-o", "g.gfa")
    assert "S\t1\tAACCAGATTCC\tLN:i:11\tDP:f:2.00\tme:Z:LR\n" in Path("g.gfa").read_text()
    assert "give their -k" in run("contigs", write(">0\nACGTA\n>1\nGTACC\n"), code=1).err

"""``cutpaths build``."""

import random
from pathlib import Path

import pytest
from dna import fasta, molecules


@pytest.mark.parametrize("shape", ["--linear", "--circular"])
def test_unitig_fasta_holds_the_whole_graph(run, write, shape):
    rng = random.Random(4)
    for genome in [["AACCAGATTCC"], *(molecules(rng, 7) for _ in range(5))]:
        for name in ("g.gfa", "g.fa.gz", "g.fasta"):
            run("build", write(fasta(genome)), "-k", 7, shape, "-o", name)
        assert Path("g.fasta").read_text().startswith(">1 LN:i:")
        assert run("contigs", "g.fa.gz").out == run("contigs", "g.gfa").out != ""


def test_the_format_can_be_given(run, write):
    reads = write("@read\nAACCAGA-T\n+\nIIIIIIIII\n")
    assert "expected FASTA or FASTQ" in run("build", reads, "-k", 5, code=1).err
    assert "AACCAGA\t" in run("build", reads, "-k", 5, "--format", "fastq").out
    assert run("contigs", reads, "-k", 5, "--format", "fastq").records[0][1] == "AACCAGA"
    assert "starts with '>'" in run("build", reads, "--format", "fasta", code=1).err

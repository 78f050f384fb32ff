"""``cutpaths audit``."""

import json
from pathlib import Path

from audit_samples import CROSS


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


def test_contigs_pass_their_own_audit(run, example):
    run("contigs", example, "-o", "c.gfa", "--gaf", "c.gaf")
    for files in (["c.gfa"], [example, "c.gaf"]):
        assert "1,238 of 1,238 paths" in run("audit", *files).err

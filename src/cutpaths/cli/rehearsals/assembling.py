"""Rehearsals of assembling reads, and of auditing with them."""

from __future__ import annotations

from cutpaths.cli.rehearsals.sample import Commands


def given_graphs() -> Commands:
    yield "audit graph.gfa genome.fa --reads 1.fq 2.fq --long genome.fa --report a --fasta b"
    yield "audit graph.gfa --long genome.fa --json --bed a --colours b --whole c --joins d"
    yield "assemble both.fq --graph graph.gfa --joins a --gfa b --report c"


def reads() -> Commands:
    yield "assemble 1.fq 2.fq --long genome.fa --joins a --gfa b --summary c --report d"
    yield "assemble --single 1.fq -k 33"
    yield "assemble --single thin.fa"
    yield "contigs 1.fq 2.fq"

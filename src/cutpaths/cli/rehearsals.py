"""Runs of the commands on tiny inputs, which between them call every kernel with all its types.

A kernel is compiled when it is first called, and some are called only for rare shapes of
graph. Each rehearsal has kernels of its own, so that those side by side share little work.
"""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import chdir
from itertools import product
from pathlib import Path
from random import Random

from cutpaths.base import choices
from cutpaths.cli import main

_Commands = Iterator[str]
_COMPLEMENT = str.maketrans("ACGT", "TGCA")
_READ, _INSERT = 60, 200
_EIGHT = [(0, 1), (1, 0), (0, 2), (2, 0)]  # its cores pass through the root of every search


def _write(name: str, lines: Iterable[str]) -> None:
    Path(name).write_text("".join(line.replace(" ", "\t") + "\n" for line in lines))


def _write_sample() -> None:
    """A circle with a repeat, its graph with a path, and reads that leave a hole in it."""
    random = Random(1)
    repeat, one, two = ("".join(random.choices("ACGT", k=size)) for size in (80, 900, 900))
    genome = one + repeat + two + repeat
    _write("genome.fa", [">g", genome, ">off", one + two])
    links = (f"L {a} + {b} + 0M" for a, b in ("ar", "rb", "br", "ra"))
    _write("graph.gfa", [f"S a {one}", f"S b {two}", f"S r {repeat}", *links, "P p a+,r+,b+ *"])
    _write("paths.gaf", ["p 980 0 980 + >a>r 980 0 980 980 980 60"])
    _write("ends.txt", ["start a+"])
    fragments = [genome[start : start + _INSERT] for start in range(0, len(genome) - _INSERT, 2)]
    mates = [(bases[:_READ], bases[::-1][:_READ].translate(_COMPLEMENT)) for bases in fragments]
    mates += [(one[:40] + "T" * 20, one[:20] + "G" * 40)] * 2  # an error that recurs, and a tail
    records = [[f"@{n}\n{read}\n+\n{'I' * _READ}" for read in pair] for n, pair in enumerate(mates)]
    _write("1.fq", (pair[0] for pair in records))
    _write("2.fq", (pair[1] for pair in records))
    _write("both.fq", (record for pair in records for record in pair))


def _given_graphs() -> _Commands:
    yield "audit graph.gfa genome.fa --reads 1.fq 2.fq --long genome.fa --report a --fasta b"
    yield "audit graph.gfa --long genome.fa --json --bed a --colours b --whole c --joins d"
    yield "assemble both.fq --graph graph.gfa --joins a --gfa b --report c"


def _sequences() -> _Commands:
    for k in (31, 33):
        yield f"build 1.fq 2.fq -k {k} --memory 1K"
        yield f"build genome.fa -k {k} --linear"
        yield f"build genome.fa -k {k} --circular"
        Path("circle.fa").write_text(">c\n" + "".join(Random(k).choices("ACGT", k=99)))
        yield f"build circle.fa -k {k} --circular"


def _networks() -> _Commands:
    wide = [arc for n in range(3, 15) for arc in ((0, n), (n, 1))]
    for arcs in (_EIGHT, wide, [*wide, (1, 2), (2, 0)]):
        _write("arcs.tsv", (f"{tail} {head}" for tail, head in arcs))
        for kind, cover in product(choices.KINDS, choices.COVERS):
            yield f"walks arcs.tsv --kind {kind} --cover {cover} --arc-numbers"
        for kind in ("cut-arcs", "cut-paths", "cut-nodes"):
            yield f"walks arcs.tsv --kind {kind} --merge-repeats"


def _remainders() -> _Commands:
    _write("arcs.tsv", (f"{tail} {head}" for tail, head in _EIGHT))
    for kind, cover in product(("safe", "multi-safe", "cut-paths"), choices.COVERS):
        yield f"walks arcs.tsv --kind {kind} --cover {cover} --method remainder"
    _write("arcs.tsv", ["0 1", "1 2", "0 2", "2 0", "2 3"])
    for walk, cover in product(("0 2", "0 1 2", "2 0 2"), choices.COVERS):
        yield f"check arcs.tsv {walk} --cover {cover} --counterexample --draw why.dot"


def _assembly_graphs() -> _Commands:
    yield "build genome.fa -o unitigs.fa"
    yield "contigs unitigs.fa --gfa a --gaf b --tsv c --summary d --report e --colours f"
    yield "contigs unitigs.fa --min-depth 1"
    yield "contigs graph.gfa --ends ends.txt --path-ends"
    _write("tigs.fa", [">0", "ACCGTTAGGC", ">1", "TTAGGCATTG"])
    yield "contigs tigs.fa --format unitigs -k 7"
    yield "audit graph.gfa paths.gaf --fasta a --bed b --report c --colours d"
    yield "audit graph.gfa genome.fa --fasta a --json"


def _reads() -> _Commands:
    yield "assemble 1.fq 2.fq --long genome.fa --joins a --gfa b --summary c --report d"
    yield "assemble --single 1.fq -k 33"
    yield "contigs 1.fq 2.fq"


REHEARSALS: dict[str, Callable[[], _Commands]] = {
    "reads on given graphs": _given_graphs,
    "graphs of sequences": _sequences,
    "networks": _networks,
    "remainder structures": _remainders,
    "assembly graphs": _assembly_graphs,
    "assembling": _reads,
}


def rehearse(name: str) -> None:
    """Run one rehearsal's commands in a folder of its own; exit if one fails."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        _write_sample()
        for command in REHEARSALS[name]():
            first, *rest = command.split()
            if code := main([first, "-q", "-o", os.devnull, *rest]):
                sys.exit(code)


if __name__ == "__main__":
    rehearse(sys.argv[1])

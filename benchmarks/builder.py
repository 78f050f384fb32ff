"""`cutpaths build` on deep reads, beside the first release and a k-mer counter."""

import filecmp
import gzip
import shutil
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import genomes
import released
from measure import (
    CUTPATHS,
    HERE,
    WORK,
    Missing,
    duration,
    job,
    median_costs,
    ratio,
    require,
    table,
)

THREADS = 2
RUNS = 3
EXAMPLE = HERE.parent / "examples/ecoli.unitigs.fa.gz"


def counting() -> None:
    """`build` on 100x E. coli reads beside the first release and KMC, k = 31, 2 threads"""
    require("kmc", "Debian's kmc")
    if not find_spec("dnaio"):
        raise Missing("the first release reads FASTQ with dnaio, which `make benchmarks` installs")
    packed = genomes.reads("E.Coli/MG1655", 100)
    for program in (CUTPATHS, released.command()):
        job(*program, "build", EXAMPLE, "-o", "built.gfa")()  # to compile
    table(
        "Reads | Program | Wall time | CPU time | Peak MB | Our wall time over its | Graph",
        (*_rows("plain", list(map(_unpacked, packed))), *_rows("gzipped", packed)),
    )


def _rows(form: str, paths: list[Path]) -> Iterator[list[object]]:
    (WORK / "reads.list").write_text("".join(f"{path}\n" for path in paths))
    build = ["build", *paths, "--threads", THREADS, "-o"]
    commands = (
        [*CUTPATHS, *build, "built.gfa"],
        [*released.command(), *build, "released.gfa"],
        ["kmc", "-k31", "-ci2", f"-t{THREADS}", "-fq", "@reads.list", "counted", "."],
    )
    ours, first, kmc = median_costs(commands, RUNS)
    same = filecmp.cmp(WORK / "built.gfa", WORK / "released.gfa", shallow=False)
    for name, cost, graph in (
        ("cutpaths", ours, ""),
        (f"cutpaths at {released.COMMIT}", first, "equal" if same else "**differs**"),
        ("KMC, which only counts", kmc, ""),
    ):
        share = ratio(ours.wall / cost.wall) * (cost is not ours)
        yield [form, name, duration(cost.wall), duration(cost.cpu), cost.peak >> 20, share, graph]


def _unpacked(path: Path) -> Path:
    plain, partial = path.with_suffix(""), path.with_suffix(".part")
    if not plain.exists():
        with gzip.open(path) as packed, partial.open("wb") as stream:
            shutil.copyfileobj(packed, stream)
        partial.rename(plain)
    return plain

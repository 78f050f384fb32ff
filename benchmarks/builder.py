"""`cutpaths build` on deep reads, beside the first release and a k-mer counter."""

import filecmp
import gzip
import resource
import shutil
import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import genomes
import released
from measure import CUTPATHS, HERE, WORK, duration, job, process, require, table

THREADS = 2
RUNS = 3
EXAMPLE = HERE.parent / "examples/ecoli.unitigs.fa.gz"


class Cost(NamedTuple):
    wall: float
    cpu: float
    peak: int


def counting() -> None:
    """`build` on 100x E. coli reads beside the first release and KMC, k = 31, 2 threads"""
    require("kmc", "Debian's kmc")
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
    runs = [[_cost(command) for command in commands] for _ in range(RUNS)]
    ours, first, kmc = (
        Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*runs, strict=True)
    )
    same = filecmp.cmp(WORK / "built.gfa", WORK / "released.gfa", shallow=False)
    for name, cost, target, graph in (
        ("cutpaths", ours, None, ""),
        (f"cutpaths at {released.COMMIT}", first, 0.5, "equal" if same else "**differs**"),
        ("KMC, which only counts", kmc, 0.4, ""),
    ):
        share = ours.wall / cost.wall
        verdict = (
            f"{share:.2f} ({'met' if share <= target else '**missed**'}: {target})"
            if target
            else ""
        )
        yield [form, name, duration(cost.wall), duration(cost.cpu), cost.peak >> 20, verdict, graph]


def _cost(command: list[object]) -> Cost:
    def cpu() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    started, used = time.perf_counter(), cpu()
    peak = process(*command)
    return Cost(time.perf_counter() - started, cpu() - used, peak)


def _unpacked(path: Path) -> Path:
    plain, partial = path.with_suffix(""), path.with_suffix(".part")
    if not plain.exists():
        with gzip.open(path) as packed, partial.open("wb") as stream:
            shutil.copyfileobj(packed, stream)
        partial.rename(plain)
    return plain

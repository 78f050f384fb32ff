"""The command as users meet it."""

import errno
import gzip
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import dna
import gfapy
import pytest
from dna import gfa

import cutpaths
from cutpaths.formats.streams.output import write_whole

COMMAND = [sys.executable, "-m", "cutpaths"]
GRAPH = gfa(
    "S a TTAC DP:f:1; S b GGGAC DP:f:1; S r ACGGT DP:f:2.5; S o CATTCA; "
    "L a + r + 2M; L b + r + 2M; L o + o + 2M"
)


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


def test_walks(run, write):
    path = write("a b\nb c\nc a\na c\nc a\n")
    outcome = run("walks", path, "--kind", "cut-paths")
    assert sorted(outcome.out.splitlines()) == ["a\tb", "b\tc"]
    assert "kept 1 repeated arc" in outcome.err
    assert (
        run("walks", path, "--merge-repeats", "--arc-numbers").out == "c\t2\ta\t0\tb\t1\tc\t2\ta\n"
    )
    assert run("walks", path, "--kind", "cut-arcs", "-q").err == ""
    ring = write("a b\nb a\n")
    assert (run("walks", ring).out, run("walks", ring, "--cover", "arcs").out) == (
        "a\tb\n",
        "a\tb\ta\n",
    )


def test_check(run, write):
    path = write("a b\nb a\nb c\nc b\nc d\nd c\n")
    answer = json.loads(run("check", path, "b", "c", "--json", "--counterexample").out)
    assert [answer[key] for key in ("cut_path", "safe", "multi_safe")] == [True, True, False]
    assert answer["remainder_structure"] == {
        "source": ["c", "d"],
        "inner": [],
        "sink": ["a", "b"],
        "path": [],
    }
    assert sorted(sorted(set(route["nodes"])) for route in answer["avoiding_cover"]) == [
        ["a", "b"],
        ["c", "d"],
    ]
    assert "Detour: a b c b c d" in run("check", path, *"abcd").out
    assert "Multi-safe: yes" in run("check", path, "a").out
    assert "step 2 of the walk, from 'b' to 'd'" in run("check", path, *"abd", code=1).err
    for walk in (["r-", "a-"], ["<r<a"], ["r-,a-"]):
        assert "through node a- contains it" in run("check", write(GRAPH), *walk).out
    assert "needs a strand" in run("check", write(GRAPH), "a", "r", code=1).err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "input: No such file"),
        ("", "input: the file is empty"),
        ("S\ta\tAC\nL\ta\n", "input, line 2: "),
    ],
)
def test_bad_input_leaves_the_old_output(run, write, tmp_path, content, message):
    if content is not None:
        write(content)
    old = write("old", "out.fa")
    error = run("contigs", "input", "-o", old, "--tsv", "new", code=1).err
    assert message in error.splitlines()[-1]
    assert {path.name for path in tmp_path.iterdir()} <= {"input", "out.fa"}
    assert old.read_text() == "old"


def test_an_input_is_never_overwritten(run, write):
    os.symlink(path := write(GRAPH), "link")
    assert "is an input" in run("contigs", path, "-o", "link", code=1).err
    assert "one place" in run("contigs", path, "-o", "x", "--tsv", "./x", code=1).err
    assert "folder" in run("contigs", path, "-o", "missing/x", code=1).err
    assert path.read_text() == GRAPH


def test_a_full_disk_changes_no_file(tmp_path):
    def fill():
        yield b"part"
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(OSError, match="second"):
        write_whole((tmp_path / "first", [b"all"]), (tmp_path / "second", fill()))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", [".gz", ".bz2", ".xz", ".zst", ".lz4"])
def test_output_is_compressed_by_suffix_and_repeatable(run, write, suffix):
    for name in ("one", "two"):
        run("contigs", write(GRAPH), "-o", f"{name}.gfa{suffix}")
    data = Path(f"one.gfa{suffix}").read_bytes()
    assert data == Path(f"two.gfa{suffix}").read_bytes()
    assert not data.startswith(b"H")
    assert dna.read(data).link_count == 3


def test_pipes(example):
    with open(example, "rb") as stream:
        pipes = {"stdin": stream, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen([*COMMAND, "contigs", "-", "-q"], **pipes) as process:
            assert process.stdout.readline().startswith(b">contig_1 length=127979 ")
            process.stdout.close()
            assert process.stderr.read() == b""


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_an_interrupt_leaves_no_file(write, tmp_path):
    size = 30_000  # a caterpillar, whose walks have about a billion nodes
    path = write("".join(f"{n} {n + 1}\n{size} x{n}\nx{n} {n}\n" for n in range(size)))
    command = [*COMMAND, "walks", path, "-o", tmp_path / "out.xz"]

    def heed_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=heed_interrupts) as process:
        while len(list(tmp_path.iterdir())) == 1 and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
    assert (process.returncode, list(tmp_path.iterdir())) == (130, [path])


def test_an_enormous_result_is_measured_without_spelling_it():
    size = 100_000
    arcs = [
        arc for v in range(size) for arc in [(v, v + 1), (size, size + 1 + v), (size + 1 + v, v)]
    ]
    assert cutpaths.maximal_safe_walks(cutpaths.Graph.from_arcs(arcs)).lengths.sum() > size**2 / 2


def test_the_first_run_compiles_and_says_so_once(write, tmp_path):
    environment = {
        **os.environ,
        "NUMBA_CACHE_DIR": str(tmp_path / "cache"),
        "NUMBA_BOUNDSCHECK": "1",
    }
    command = [*COMMAND, "contigs", write(GRAPH)]
    cold, warm = (
        subprocess.run(command, env=environment, capture_output=True, check=True) for _ in range(2)
    )
    assert (cold.stderr.count(b"Compiling"), warm.stderr.count(b"Compiling")) == (1, 0)
    assert cold.stdout == warm.stdout != b""


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "cutpaths", "contigs", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--kind" in done.stdout
    assert "argparse" in done.stderr
    assert "numpy" not in done.stderr


def test_usage_errors(run):
    assert "contigs" in run(code=2).err
    assert "whole number" in run("build", "x", "-k", "x", code=2).err


def test_every_public_name_is_documented():
    manual = (Path(__file__).parent.parent / "docs/python.md").read_text()
    for name in cutpaths.__all__:
        assert getattr(cutpaths, name).__doc__
        assert f"`{name}" in manual

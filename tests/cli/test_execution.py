"""The process: pipes, signals, compiling and usage."""

import os
import signal
import subprocess
import sys
import time

import pytest
from command_samples import GRAPH

COMMAND = [sys.executable, "-m", "cutpaths"]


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

"""Output is whole or absent."""

import errno
import os
from pathlib import Path

import dna
import pytest
from command_samples import GRAPH

from cutpaths.formats.streams.output import write_whole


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

"""Files of paths."""

import pytest
from audit_samples import CROSS
from dna import gfa, read

import cutpaths


@pytest.mark.parametrize(
    "text",
    [
        "p\na+,r+;\nr+,c+\np'\nc-,r-;\nr-,a-\n",
        "p\t9\t0\t9\t+\t>a>r[N10N]>r>c\t9\t0\t9\t9\t9\t60\nlost\t9\t*\t*\t*\t*\t*\t*\t*\t*\t*\t0\n",
        "P\tp\ta+,r+;r+,c+\t*\n",
    ],
)
def test_files_of_paths(write, text):
    (path,) = cutpaths.audit(read(CROSS), write(text))
    assert [piece.walk for piece in path.pieces] == [("a+", "r+"), ("r+", "c+")]
    assert (path.name, path.breaks[0].cause) == ("p", "gap")


def test_bad_paths(run, write):
    assert (
        "paths, line 2: a path names segment 'x'"
        in run("audit", write(CROSS), write("p\na+,x+\n", "paths"), code=1).err
    )
    assert "no P or W lines" in run("audit", write(gfa("S a AC")), code=1).err

"""Malformed FASTA and FASTQ."""

import pytest
from build_samples import build

from cutpaths import FormatError
from cutpaths.formats.streams import source


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("@a\nACGT\n+\nIIII\n@b\nACGT\n+\nII", 5, "cut off"),
        ("@a\nACGT\n+\nIIII\n@b\nAC", 5, "cut off"),
        ("@a\nACGT\n+\nIIII\nb\nACGT\n+\nIIII\n", 5, "starts with '@'"),
        ("@a\nACGT\n+\nIIII\n@b\nAC1T\n+\nIIII\n", 6, "'1' is not a base"),
        (">a\nACGT\n" * 300 + ">b\nAC1T\n", 602, "'1' is not a base"),
        ("a b\n", 1, "expected FASTA or FASTQ"),
    ],
)
def test_bad_sequences(text, line, message, monkeypatch):
    monkeypatch.setattr(source, "_BLOCK_BYTES", 100)
    with pytest.raises(FormatError, match=message) as failure:
        build(text, 3)
    assert failure.value.line == line

"""FASTA records as columns."""

from __future__ import annotations

import numpy as np

from cutpaths.base.errors import quoted
from cutpaths.base.text import Text
from cutpaths.formats.streams.source import Source

LETTERS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz=."


def fasta_records(source: Source, lines: Text, letters: bytes = LETTERS) -> tuple[Text, Text]:
    """The headers, without ``>``, and the sequences of some lines of `source`."""
    lines = lines.strip()
    lines = lines.take(~np.isin(lines.byte(0), list(b"\0;#")))
    is_header = lines.byte(0) == ord(">")
    source.refuse(lines, ~is_header[:1], "expected a header that starts with '>', not {}")
    bases = lines.where(~is_header)
    require_letters(source, bases, letters)
    sequences = bases.grouped(np.append(np.flatnonzero(is_header), len(lines)))
    return lines.take(is_header).cut(1).strip(), sequences


def require_letters(source: Source, sequences: Text, letters: bytes = LETTERS) -> None:
    """Refuse a sequence, or a line of one, with anything but `letters`."""
    bases = sequences.to_bytes().tobytes()
    if stray := bases.translate(None, letters)[:1]:
        row = np.searchsorted(np.cumsum(sequences.lengths), bases.index(stray), "right")
        raise source.error_at(sequences, int(row), f"{quoted(stray)} is not a base, in {{}}")

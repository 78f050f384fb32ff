"""FASTA records as columns."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import Bytes
from cutpaths.base.errors import quoted
from cutpaths.base.text import Text, byte_set
from cutpaths.base.translation import translate
from cutpaths.formats.streams.chunks import Chunk

LETTERS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz=."


def fasta_records(chunk: Chunk, lines: Text, letters: bytes = LETTERS) -> tuple[Text, Text]:
    """The headers, without ``>``, and the sequences of some lines of `chunk`."""
    lines = lines.strip()
    lines = lines.take(~np.isin(lines.byte(0), list(b"\0;#")))
    is_header = lines.byte(0) == ord(">")
    chunk.refuse(lines, ~is_header[:1], "expected a header that starts with '>', not {}")
    bases = lines.where(~is_header)
    sequences = bases.grouped(np.append(np.flatnonzero(is_header), len(lines)))
    require_letters(chunk, bases, letters, sequences.data)
    return lines.take(is_header).cut(1).strip(), sequences


def require_letters(
    chunk: Chunk, sequences: Text, letters: bytes = LETTERS, bases: Bytes | None = None
) -> None:
    """Refuse a sequence, or a line of one, with anything but `letters`. `bases` is them all."""
    bases = sequences.to_bytes() if bases is None else bases
    is_letter = translate(bases, byte_set(letters).tobytes(), np.empty(len(bases), np.uint8))
    if not is_letter.min(initial=1):
        place = int(is_letter.argmin())
        row = np.searchsorted(np.cumsum(sequences.lengths), place, "right")
        stray = quoted(bases[place].tobytes())
        raise chunk.error_at(sequences, int(row), f"{stray} is not a base, in {{}}")

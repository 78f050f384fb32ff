"""The ways in which GFA files write an overlap."""

from __future__ import annotations

import re

from cutpaths.base.arrays import NONE

_CIGAR = re.compile(r"(?:[0-9]{1,15}[MIDNSHPX=])+")
_STRING_GRAPH = re.compile(r"(?=.*[0-9])([0-9]{0,15}):([0-9]{0,15})")
_LONGEST = 2**53  # longer than any segment, and still an exact float


def parse_overlap(text: str) -> tuple[int, int] | None:
    """How many bases an overlap takes of the first segment and of the second; None if malformed."""
    if text in ("", "*") or re.match(r"\w\w:\w:", text):
        return NONE, NONE
    if text == "OM":  # with the letter O, from old versions of seqwish
        return 0, 0
    if match := _STRING_GRAPH.fullmatch(text):
        return int(match[1] or match[2]), int(match[2] or match[1])
    if not _CIGAR.fullmatch(text):
        return None
    operations = re.findall(r"([0-9]+)(.)", text)
    first, second = (
        min(_LONGEST, sum(int(count) for count, letter in operations if letter in consuming))
        for consuming in ("M=XDN", "M=XIS")
    )
    return first, second

"""Cut from reads what the sequencer added: adapters, and tails of G or N."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.reads.codes import COMPLEMENT, UNKNOWN, Coded
from cutpaths.base.arrays import Bytes, Longs
from cutpaths.base.jit import kernel, subkernel

_G = 3
_SHORTEST_TAIL = 12
"""Two-colour sequencers read darkness as G. A genome seldom has so long a run: 1 in 16 million."""

_TAIL_MISMATCH = 4  # what another base costs a tail, in Gs
_PROBE = 16
"""Mates that agree on this many bases are compared in full."""

_LEAST_AGREEMENT = 0.9  # of two readings of one insert
_STEM, _STEM_MISMATCHES = 10, 2
"""A library's two adapters begin alike. Mates a period apart in a tandem array also seem to
have passed each other, and only their going on with different bases shows that they have not.
"""

_ADAPTER_BASES = 16
_ADAPTERS = ("AGATCGGAAGAGCACA", "AGATCGGAAGAGCGTC", "CTGTCTCTTATACACA")
"""How TruSeq's two adapters and Nextera's begin, for reads that have no mate to show it."""

_TRUSEQ_1, _TRUSEQ_2, _NEXTERA = (
    int(adapter.translate(str.maketrans("ACTG", "0123")), 4) for adapter in _ADAPTERS
)
_WORD = 4**_PROBE - 1


def trimmed_lengths(reads: Coded, paired: bool) -> Longs:
    """How much of each read is the sample's. If `paired`, the second half are the mates."""
    lengths = np.diff(reads.offsets)
    _trim(reads.codes, reads.offsets, len(lengths) // 2 if paired else 0, lengths)
    return lengths


@subkernel
def _without_tail(codes: Bytes, start: int, length: int) -> int:
    """Drop the last Ns, and then the suffix that is most like a run of G, if it is long enough."""
    while length and codes[start + length - 1] == UNKNOWN:
        length -= 1
    score = best = 0
    kept = place = length
    while place and score > best - 2 * _TAIL_MISMATCH:
        place -= 1
        score += 1 if codes[start + place] == _G else -_TAIL_MISMATCH
        if score > best:
            best, kept = score, place
    return kept if best >= _SHORTEST_TAIL else length


@subkernel
def _is_insert(codes: Bytes, first: int, second: int, size: int, length: int) -> bool:
    """Whether two reads have the two strands of the same `size` bases, and then go on alike."""
    same = others = 0
    for step in range(size):
        same += codes[first + step] == codes[second + size - 1 - step] ^ COMPLEMENT
    for step in range(size, min(size + _STEM, length)):
        others += codes[first + step] != codes[second + step]
    return same >= _LEAST_AGREEMENT * size and others <= _STEM_MISMATCHES


@subkernel
def _insert_end(codes: Bytes, start: int, length: int, mate: int, mate_length: int) -> int:
    """Where an adapter begins, or where the read has passed its mate's first base.

    `word` is the last 16 bases. In a tandem repeat several sizes fit, and the longest stands.
    """
    probe = -1
    if mate_length >= _PROBE:
        probe = 0
        for step in range(_PROBE):
            probe |= (codes[mate + step] & 3 ^ COMPLEMENT) << 2 * step
    word, kept = 0, length
    for place in range(length):
        word = (word << 2 | codes[np.uint64(start + place)] & 3) & _WORD
        if (word == probe) | (word == _TRUSEQ_1) | (word == _TRUSEQ_2) | (word == _NEXTERA):
            if place + 1 < _PROBE:
                continue
            if word != probe:
                return min(kept, place + 1 - _ADAPTER_BASES)
            shorter = min(length, mate_length)
            if place < shorter and _is_insert(codes, start, mate, place + 1, shorter):
                kept = place + 1
    return kept


@kernel
def _trim(codes: Bytes, offsets: Longs, pairs: int, lengths: Longs) -> None:
    """Shorten each read. Where either mate shows the end of the insert, both are cut there."""
    for read in range(pairs or len(lengths)):
        mate = read + pairs
        first, second, length = offsets[read], offsets[mate], lengths[read]
        mate_length = lengths[mate] if pairs else 0
        kept = _insert_end(codes, first, length, second, mate_length)
        if pairs:
            if kept < length:
                mate_length = min(mate_length, kept)
            else:
                mate_length = _insert_end(codes, second, mate_length, first, length)
                kept = min(kept, mate_length) if mate_length < lengths[mate] else kept
            lengths[mate] = _without_tail(codes, second, mate_length)
        lengths[read] = _without_tail(codes, first, kept)

"""The two strands. Node 2s is segment s forward, node 2s + 1 is its reverse complement.

So the other strand of node v is ``v ^ 1``, and the twin of link (v, w) is (w ^ 1, v ^ 1).
"""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import Indices
from cutpaths.base.jit import both
from cutpaths.base.piles import compact
from cutpaths.base.text import Text, choose, concatenate
from cutpaths.base.translation import translate

_UPPER = bytes(range(256)).upper()
_COMPLEMENT = _UPPER.translate(bytes.maketrans(b"ACGTURYKMBVDH", b"TGCAAYRMKVBHD"))
_PAIRS = str.maketrans("ACGTacgt", "TGCAtgca")
_BASES_LIKE_AN_ARC = 100  # in the time that they take


def reverse_complement(bases: str) -> str:
    """The other strand of one sequence, whose letters keep their case."""
    return bases[::-1].translate(_PAIRS)


def both_strands(sequences: Text) -> Text:
    """The upper-case sequence of each node."""
    packed = compact(sequences)
    half = len(packed.data)
    data = np.empty(2 * half, np.uint8)
    both(
        lambda: translate(packed.data, _UPPER, data[:half]),
        lambda: translate(packed.data, _COMPLEMENT, data[half:], backwards=True),
        half // _BASES_LIKE_AN_ARC,
    )
    starts = np.column_stack([packed.starts, 2 * half - packed.stops]).ravel()
    stops = np.column_stack([packed.stops, 2 * half - packed.starts]).ravel()
    return Text(data, starts, stops)


def signed_names(segments: Text) -> Text:
    """Each node's name, as ``12+`` or ``12-``."""
    forward = concatenate(segments, b"+")
    data, half = np.append(forward.data, forward.data), len(forward.data)
    data[forward.stops + (half - 1)] = ord("-")
    starts = np.column_stack([forward.starts, forward.starts + half]).ravel()
    return Text(data, starts, np.column_stack([forward.stops, forward.stops + half]).ravel())


def arrow_names(segments: Text, nodes: Indices) -> Text:
    """The names of `nodes`, as ``>12`` or ``<12``."""
    return concatenate(choose(nodes & 1, ">", "<"), segments.take(nodes >> 1))

"""The two strands. Node 2s is segment s forward, node 2s + 1 is its reverse complement.

So the other strand of node v is ``v ^ 1``, and the twin of link (v, w) is (w ^ 1, v ^ 1).
"""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import Indices
from cutpaths.base.text import Text, choose, concatenate

_COMPLEMENT = bytes.maketrans(b"ACGTURYKMBVDH", b"TGCAAYRMKVBHD")


def both_strands(sequences: Text) -> Text:
    """The upper-case sequence of each node."""
    packed = sequences.grouped()
    forward = packed.data.tobytes().upper()
    size = 2 * len(forward)
    starts = np.column_stack([packed.starts, size - packed.stops]).ravel()
    stops = np.column_stack([packed.stops, size - packed.starts]).ravel()
    return Text(forward + forward[::-1].translate(_COMPLEMENT), starts, stops)


def signed_names(segments: Text) -> Text:
    """Each node's name, as ``12+`` or ``12-``."""
    nodes = np.arange(2 * len(segments))
    return concatenate(segments.take(nodes >> 1), choose(nodes & 1, "+", "-"))


def arrow_names(segments: Text, nodes: Indices) -> Text:
    """The names of `nodes`, as ``>12`` or ``<12``."""
    return concatenate(choose(nodes & 1, ">", "<"), segments.take(nodes >> 1))

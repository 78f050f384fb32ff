"""Records that are whole molecules: closing the circles, and noting where the others end."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.debruijn.kmers import NOT_BASES
from cutpaths.assembly.graphs.strands import both_strands
from cutpaths.base.text import Text, concatenate


def wrapped(records: Text, extra: int) -> Text:
    """Each record continued round its circle for `extra` more bases."""
    records = records.take(records.lengths > 0)
    result, lengths = records, records.lengths
    while (missing := lengths + extra - result.lengths).any():
        result = concatenate(result, records.cut(0, (lengths - missing).clip(0)))
    return result


def last_kmers(records: Text, k: int, circular: bool) -> list[str]:
    """The k-mers with which a molecule ends on either strand. A letter like N ends one too."""
    if circular:
        records = wrapped(records, k)
    runs, offsets = records.split(NOT_BASES, keep_empty=False)
    owners = np.repeat(np.arange(len(records)), np.diff(offsets))
    begins = finishes = runs.lengths >= k
    if circular:
        begins = begins & (runs.starts > records.starts[owners])
        finishes = finishes & (runs.stops < records.stops[owners])
    spare = (runs.lengths - k).clip(0)
    return [
        *both_strands(runs.cut(0, spare).take(begins))[1::2],
        *both_strands(runs.cut(spare).take(finishes))[::2],
    ]

"""Cut simplitigs, eulertigs and matchtigs, which run on through branches, at those branches."""

from __future__ import annotations

import numpy as np

from cutpaths.base.arrays import Bytes, Flags, Longs, Words, flags, longs, offsets_of
from cutpaths.base.jit import kernel
from cutpaths.base.text import Text

_BASE = 0x9E3779B97F4A7C15  # odd, so that it has an inverse and a hash can roll either way
_MODULUS = 2**64
_FILTER_LOAD = 16  # entries of the filter for each repeated hash


def unbranched_pieces(strands: Text, k: int) -> tuple[Longs, Longs, Longs]:
    """The record, start and stop of pieces that hold each k-mer of the records once.

    A record is cut at each inner (k - 1)-mer that occurs again on either strand. Only
    there can the graph branch, so unitigs come back whole. Every record has k bases or more.
    Equal hashes stand for equal words: a chance match adds a cut, which changes no contig.
    """
    lengths = strands.lengths[::2]
    offsets = offsets_of(lengths - k + 2)
    is_bound = _is_repeated(strands, k - 1, int(offsets[-1]))
    is_bound[offsets[:-1]] = is_bound[offsets[1:] - 1] = True
    bounds = np.flatnonzero(is_bound)
    records = np.searchsorted(offsets, bounds, "right") - 1
    places, inside = bounds - offsets[records], records[1:] == records[:-1]
    records, starts, stops = records[1:][inside], places[:-1][inside], places[1:][inside] + k - 1
    # A k-mer that occurs twice is by now a piece of its own.
    behind = lengths[records] - stops
    forward, reverse = strands.take(2 * records), strands.take(2 * records + 1)
    firsts = forward.cut(starts, behind).followed_by(reverse.cut(behind, starts)).first_equal()
    kept = firsts.reshape(2, -1).min(axis=0) == np.arange(len(records))
    return longs(records[kept]), longs(starts[kept]), longs(stops[kept])


def _is_repeated(strands: Text, width: int, count: int) -> Flags:
    """For each word of each record, whether it occurs again, if only as its own reverse."""
    factors = [_BASE, pow(_BASE, -1, _MODULUS), pow(_BASE, width, _MODULUS)]
    hashes, repeated = np.empty(count, np.uint64), flags(count)
    arguments = (strands.data, strands.starts, strands.stops, width, np.array(factors, np.uint64))
    _hash_words(*arguments, hashes, repeated)
    hashes.sort()
    twice = np.unique(hashes[1:][hashes[1:] == hashes[:-1]])
    if len(twice):
        _hash_words(*arguments, hashes, repeated)  # a sorted copy would double the memory
        shift = np.uint64(64 - (_FILTER_LOAD * len(twice)).bit_length())
        likely = np.flatnonzero(flags(1 << 64 - int(shift), twice >> shift)[hashes >> shift])
        repeated[likely[np.isin(hashes[likely], twice)]] = True
    return repeated


@kernel
def _hash_words(
    data: Bytes,
    starts: Longs,
    stops: Longs,
    width: int,
    factors: Words,
    hashes: Words,
    symmetric: Flags,
) -> None:
    """Give each word a hash that its reverse complement shares.

    `forward` and `reverse` are the polynomials, without a constant term, of the `width`
    letters before `place` on each strand.
    """
    base, inverse, top, count = factors[0], factors[1], factors[2], 0
    for node in range(0, len(starts), 2):
        first, last = starts[node], stops[node + 1] - 1
        forward = reverse = np.uint64(0)
        for place in range(stops[node] - first + 1):
            if place >= width:
                hashes[count], symmetric[count] = min(forward, reverse), forward == reverse
                count += 1
                if place == stops[node] - first:
                    break
                forward -= np.uint64(data[first + place - width]) * top
                reverse -= np.uint64(data[last - place + width]) * base
            forward = (forward + np.uint64(data[first + place])) * base
            reverse = reverse * inverse + np.uint64(data[last - place]) * top

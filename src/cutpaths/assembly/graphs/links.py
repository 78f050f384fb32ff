"""From the links that a file states to one link for each adjacency, with a checked overlap."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import (
    NONE,
    Bytes,
    Flags,
    Indices,
    Ints,
    Longs,
    flags,
    ints,
    longs,
    ranges,
)
from cutpaths.base.errors import InputError, counted
from cutpaths.base.jit import AHEAD, both, kernel
from cutpaths.base.pointers import bare, fetch
from cutpaths.base.text import Text

_LONGEST_INFERRED = 10_000
_CONVINCING_BASES = 20  # chance agreement over this many bases has odds of 1 in 10 ** 12

Blame = Callable[[int | None, str], InputError]
"""Makes the error for a cause at one link, or at none."""


class Links(NamedTuple):
    """Links between nodes, and how many bases of each end they overlap; null if unknown."""

    tails: Ints
    heads: Ints
    tail_overlaps: Longs
    head_overlaps: Longs

    @classmethod
    def with_overlap(cls, tails: Indices, heads: Indices, overlap: int = NONE) -> Links:
        """Links that all have one overlap."""
        overlaps = np.full(len(tails), overlap, np.int64)
        return cls(ints(tails), ints(heads), overlaps, overlaps.copy())

    def select(self, which: Indices | Flags | slice) -> Links:
        """Some of the links."""
        return Links(*(column[which] for column in self))  # type: ignore[arg-type]

    def followed_by(self, more: Links) -> Links:
        """These links and then `more`."""
        return Links(*map(np.concatenate, zip(self, more, strict=True)))  # type: ignore[arg-type]

    def twins(self) -> Links:
        """The same adjacencies, read on the other strand."""
        return Links(self.heads ^ 1, self.tails ^ 1, self.head_overlaps, self.tail_overlaps)

    def with_twins(self) -> Links:
        """These links, and then the twin of each that is not its own."""
        return self.followed_by(self.twins().select(self.tails != self.heads ^ 1))

    def adjacency_count(self) -> int:
        """The number of adjacencies."""
        keys = self.keys()
        keys.sort()
        return len(keys) - int(np.count_nonzero(keys[1:] == keys[:-1]))

    def share_overlaps(self) -> None:
        """Give each link without an overlap that of a twin or repeat which has one."""
        unknown = self.tail_overlaps == NONE
        if unknown.all() or not unknown.any():
            return
        known = self.select(~unknown)
        known = known.followed_by(known.twins())
        keys, wanted = known.directed_keys(), self.directed_keys()
        order = np.argsort(keys, kind="stable")
        found = order[np.searchsorted(keys[order], wanted).clip(max=len(keys) - 1)]
        taken = unknown & (keys[found] == wanted)
        self.tail_overlaps[taken] = known.tail_overlaps[found[taken]]
        self.head_overlaps[taken] = known.head_overlaps[found[taken]]

    def directed_keys(self) -> Longs:
        """A number for each link's tail and head."""
        return self.tails.astype(np.int64) << 32 | self.heads

    def keys(self) -> Longs:
        """A number that is the same for a link and its twin, and for no other."""
        return np.minimum(self.directed_keys(), self.twins().directed_keys())


def fill_overlaps(
    links: Links, strands: Text | None, k: int | None, k_excess: int, de_bruijn: bool, blame: Blame
) -> list[str]:
    """Give the links without an overlap the one length that fits them all; return notes.

    The length is ``k - k_excess`` if `k` is known. Unless the format is known to
    be of a `de_bruijn` graph, the links might be blunt, so a fit must be convincing.
    """
    unknown = np.flatnonzero(links.tail_overlaps == NONE)
    if not len(unknown):
        return []
    open_links = links.select(unknown)
    count = open_links.adjacency_count()
    how_many = f"the overlap of {counted(count, 'link')} is not recorded"
    advice = f"give -k (the overlap is k{' - 1' * k_excess})"
    if k is not None:
        overlap, notes = k - k_excess, []
        guess = Links.with_overlap(open_links.tails, open_links.heads, overlap)
        if strands is not None and not (agreeing := agree(guess, strands)).all():
            fits = [f"-k {length + k_excess}" for length in _fitting(open_links, strands)[:3]]
            hint = f"; {' or '.join(fits)} would fit" if fits else ""
            cause = f"with -k {k} this link overlaps by {overlap} bases, but they differ{hint}"
            raise blame(int(unknown[agreeing.argmin()]), cause)
    elif strands is None:
        raise blame(int(unknown[0]), f"{how_many}; {advice}")
    else:
        fitting = _fitting(open_links, strands)
        if len(fitting) > 1:
            listed = ", ".join(map(str, fitting[:6])) + ", ..." * (len(fitting) > 6)
            raise blame(None, f"{how_many}, and several lengths fit ({listed}); {advice}")
        evidence = sum(fitting) * count
        if evidence < (1 if de_bruijn else _CONVINCING_BASES):
            blunt = "" if de_bruijn else ", or -k 1 if segments do not overlap"
            cause = f"{how_many}, and the sequences show no one length for all; {advice}{blunt}"
            raise blame(int(unknown[0]), cause)
        overlap = fitting[0]
        notes = [
            f"overlaps are not recorded; {overlap} bases is the only length that fits every link"
        ]
    links.tail_overlaps[unknown] = links.head_overlaps[unknown] = overlap
    return notes


def too_long(links: Links, lengths: Longs) -> Flags:
    """Whether each overlap is longer than one of its segments: no spelling of it is sound."""
    room = np.where(lengths == NONE, np.iinfo(np.int64).max, lengths)
    longest = max(links.tail_overlaps.max(initial=NONE), links.head_overlaps.max(initial=NONE))
    if longest <= room.min(initial=longest):
        return flags(len(links.tails))
    before, after = room[links.tails >> 1], room[links.heads >> 1]
    return (links.tail_overlaps > before) | (links.head_overlaps > after)


def distinct(links: Links, strands: Text | None) -> tuple[Links, Longs | slice, list[str]]:
    """One link of each adjacency, its place among `links`, and notes.

    The first whose bases agree stands, else the first. An overlapper measures an inexact
    overlap on each link's first segment, so that one then takes its other side from its twin.
    """
    differ = flags(len(links.tails))
    if strands is not None:
        differ = ~agree(links, strands) & (links.tail_overlaps != NONE)
    kept: Longs | slice = slice(None)
    notes: list[str] = []
    if links.adjacency_count() < len(differ):
        links, kept = _first_of_each(links, differ, strands is not None, notes)
    if strands is not None and differ.any():
        differ &= ~too_long(links, strands.lengths[::2])  # these have a message of their own
    if count := int(differ[kept].sum()):
        notes.append(
            f"the bases differ in the overlap of {counted(count, 'link')}; "
            "a contig has those of the segment that comes first in it"
        )
    return links.select(kept), kept, notes


def _first_of_each(
    links: Links, differ: Flags, has_bases: bool, notes: list[str]
) -> tuple[Links, Longs]:
    """The links with any overlaps that they take from twins, and the places of those that stand."""
    keys = links.keys()
    order = np.argsort(keys, kind="stable") if not differ.any() else np.lexsort((differ, keys))
    is_first = np.diff(keys[order], prepend=-1) != 0
    kept = order[is_first]
    # Compare overlaps as read in the direction that the key names.
    flipped = keys != links.directed_keys()
    before = np.where(flipped, links.head_overlaps, links.tail_overlaps)[order]
    after = np.where(flipped, links.tail_overlaps, links.head_overlaps)[order]
    disagree = ~is_first[1:] & ((np.diff(before) != 0) | (np.diff(after) != 0))
    if count := len(np.unique(keys[order[1:][disagree]])):
        notes.append(
            f"twins or repeats disagree on the overlap of {counted(count, 'link')}; one whose "
            "bases agree is used, or else each twin's overlap on its own first segment"
        )
        firsts = kept[np.cumsum(is_first) - 1]
        is_plain = (links.tail_overlaps == links.head_overlaps) & (differ | (not has_bases))
        paired = (flipped[order] != flipped[firsts]) & is_plain[order] & is_plain[firsts]
        firsts, places = np.unique(firsts[paired], return_index=True)
        links = links._replace(head_overlaps=links.head_overlaps.copy())
        links.head_overlaps[firsts] = links.tail_overlaps[order[paired][places]]
    return links, longs(np.sort(kept))


def links_by_overlap(strands: Text, overlap: int) -> Links:
    """A link from each node to every node that starts with its last `overlap` bases."""
    inner = strands.lengths - overlap
    ends, starts = strands.cut(inner), strands.cut(0, inner)
    wanted, offered = starts.positions_of(ends), starts.first_equal()
    order = np.argsort(offered, kind="stable")
    first = np.searchsorted(offered[order], wanted)
    counts = np.searchsorted(offered[order], wanted, "right") - first
    tails = np.repeat(np.arange(len(strands)), counts)
    return Links.with_overlap(tails, order[ranges(first, counts)], overlap)


def agree(links: Links, strands: Text) -> Flags:
    """Whether the two ends of each link have the same bases in its overlap."""
    agreeing = flags(len(links.tails))
    links = Links(ints(links.tails), ints(links.heads), *map(longs, links[2:]))
    text, count = (strands.data, strands.starts, strands.stops), len(agreeing)
    both(
        lambda: _compare(text, links, 0, count // 2, agreeing),
        lambda: _compare(text, links, count // 2, count, agreeing),
        count,
    )
    return agreeing


def _fitting(links: Links, strands: Text) -> list[int]:
    """The positive lengths, short of a whole segment, by which every link overlaps exactly."""
    shortest = int(strands.lengths[np.append(links.tails, links.heads)].min())
    lengths = longs(np.arange(1, min(shortest, _LONGEST_INFERRED + 1)))
    # A few links rule out most lengths at once; the rest are then tried on all.
    for link in range(min(8, len(links.tails))):
        repeated = links.select(np.full(len(lengths), link))
        lengths = lengths[agree(Links(repeated.tails, repeated.heads, lengths, lengths), strands)]
    return [
        length
        for length in lengths.tolist()
        if agree(Links.with_overlap(links.tails, links.heads, length), strands).all()
    ]


@kernel
def _compare(
    strands: tuple[Bytes, Longs, Longs], links: Links, first: int, stop: int, agreeing: Flags
) -> None:
    """An overlap agrees if both ends have room for it and the same bases in it."""
    data, starts, stops = bare(strands)
    tails, heads, tail_overlaps, head_overlaps = bare(links)
    for link in range(first, stop):
        if link + 2 * AHEAD < stop:
            far, near = link + 2 * AHEAD, link + AHEAD
            fetch(starts, tails[far])
            fetch(stops, tails[far])
            fetch(starts, heads[far])
            fetch(stops, heads[far])
            fetch(data, stops[tails[near]] - tail_overlaps[near])
            fetch(data, stops[tails[near]] - 1)
            fetch(data, starts[heads[near]])
            fetch(data, starts[heads[near]] + tail_overlaps[near] - 1)
        tail, head, length = tails[link], heads[link], tail_overlaps[link]
        end, start, same = stops[tail] - length, starts[head], 0
        if (
            (length == head_overlaps[link])
            & (end >= starts[tail])
            & (start + length <= stops[head])
        ):
            while same < length and data[end + same] == data[start + same]:
                same += 1
            agreeing[link] = same == length

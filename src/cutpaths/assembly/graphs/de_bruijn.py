"""What links mean in a de Bruijn graph, where all overlap exactly and by one length."""

from __future__ import annotations

import numpy as np

from cutpaths.assembly.graphs.links import Links, agree
from cutpaths.base.arrays import Flags, Longs, flags, ints
from cutpaths.base.text import Text


def gaps(links: Links, lengths: Longs, strands: Text | None) -> Flags:
    """Whether each link is a blunt one in a de Bruijn graph, as Cuttlefish writes across Ns.

    A blunt self-link closes a circle, and an overlapping one does not make a de Bruijn graph.
    """
    blunt, loops = (
        (links.tail_overlaps == 0) & (links.head_overlaps == 0),
        links.tails == links.heads,
    )
    found = blunt & ~loops
    if not found.any() or (blunt | loops).all():
        return flags(len(found))
    others = links.select(~blunt)
    is_short = (lengths >= 0) & (lengths <= others.tail_overlaps[0])
    return found & (_is_de_bruijn(others, strands) and not is_short.any())


def palindromes(links: Links, strands: Text) -> Flags:
    """Whether each segment of a de Bruijn graph is linked and is its own reverse complement.

    There a link is no more than an overlap, so what leads to one strand leads to the other.
    In any other graph a short segment may be a palindrome by chance, and its strands differ.
    """
    sizes = strands.lengths[::2]
    forward = ints(2 * np.flatnonzero(sizes % 2 == 0))
    found = flags(len(sizes))
    found[forward >> 1] = agree(Links(forward, forward ^ 1, *[sizes[forward >> 1]] * 2), strands)
    if not found.any():
        return found
    blunt_loops = (links.tails == links.heads) & (links.tail_overlaps == 0)
    found[links.tails[blunt_loops] >> 1] = False
    links = links.select(~blunt_loops)
    found &= flags(len(sizes), np.append(links.tails, links.heads) >> 1)
    return found & (found.any() and _is_de_bruijn(links, strands))


def folded_links(links: Links, is_palindrome: Flags) -> Links:
    """One link for each adjacency, entering palindromes forward and leaving them in reverse."""
    links = links._replace(
        tails=links.tails | is_palindrome[links.tails >> 1],
        heads=links.heads & ~ints(is_palindrome[links.heads >> 1]),
    )
    return links.select(np.sort(np.unique(links.keys(), return_index=True)[1]))


def unfolded_links(links: Links, is_palindrome: Flags) -> Links:
    """The links as other programs need them: to both strands of each palindrome."""
    if not is_palindrome.any():
        return links
    more = links.select(is_palindrome[links.tails >> 1])
    links = links.followed_by(more._replace(tails=more.tails ^ 1))
    more = links.select(is_palindrome[links.heads >> 1])
    links = links.followed_by(more._replace(heads=more.heads ^ 1))
    return links.select(np.sort(np.unique(links.keys(), return_index=True)[1]))


def _is_de_bruijn(links: Links, strands: Text | None) -> bool:
    overlaps = np.append(links.tail_overlaps, links.head_overlaps)
    if not 0 < overlaps.min() == overlaps.max():
        return False
    return strands is None or bool(agree(links, strands).all())

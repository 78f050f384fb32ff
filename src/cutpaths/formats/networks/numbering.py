"""From the names at the ends of arcs to a graph."""

from __future__ import annotations

import re
import unicodedata

import numpy as np

from cutpaths.base.arrays import Flags, Indices, Ints, longs, require_size
from cutpaths.base.errors import counted, quoted
from cutpaths.base.progress import stage
from cutpaths.base.text import Text, concatenate
from cutpaths.theory.values.graph import Graph, network_of

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


def number_names(ends: Text, notes: list[str]) -> tuple[Ints, Text]:
    """Each name's number, in the order in which names first appear, and the distinct names."""
    stage(f"numbering {counted(len(ends), 'name')}")
    firsts = ends.first_equal()
    is_first = firsts == np.arange(len(firsts), dtype=np.int32)
    numbers = np.cumsum(is_first, dtype=np.int32)[firsts] - 1
    names = ends.take(is_first).grouped()
    notes += _lookalikes(names)
    return numbers, names


def undirected(graph: Graph, which: Flags | None = None) -> Graph:
    """The graph with the opposite of each arc, or of some; unless each already has its own."""
    network = network_of(graph)
    across = network.tails != network.heads
    across = across if which is None else across & which
    tails, heads = network.tails[across], network.heads[across]
    if not len(tails):
        return graph
    if is_symmetric(tails, heads):
        note = "the graph is undirected, and already lists each edge both ways"
        return Graph(network.tails, network.heads, graph.names, (*graph.notes, note))
    require_size(graph.arc_count + len(tails), "arcs")
    what = "the graph is" if which is None else f"{counted(len(tails), 'edge')} marked"
    note = f"{what} undirected; each edge is an arc each way"
    tails, heads = np.append(network.tails, heads), np.append(network.heads, tails)
    return Graph(tails, heads, graph.names, (*graph.notes, note))


def is_symmetric(tails: Indices, heads: Indices) -> bool:
    """Whether there are as many arcs each way between any two nodes."""
    forward, backward = longs(tails) << 32 | heads, longs(heads) << 32 | tails
    return np.array_equal(np.sort(forward), np.sort(backward))


def _lookalikes(names: Text) -> list[str]:
    """Notes on distinct names that a person would take for one."""
    notes = []
    is_decimal = (names.byte(-2) == ord(".")) & (names.byte(-1) == ord("0"))
    if is_decimal.any() and (pair := _first_pair(names, names.cut(0, 2 * is_decimal))):
        notes.append(f"names are text, so {' and '.join(sorted(pair))} are two nodes")
    plain = names.data.tobytes()
    if plain.isascii():
        folded = None if plain.lower() == plain else Text(plain.lower(), names.starts, names.stops)
    else:
        text = concatenate(names, b"\0").data.tobytes().decode()
        text = _INVISIBLE.sub("", unicodedata.normalize("NFKC", text)).casefold()
        folded = Text.packed(data := text.encode(), np.array([0, len(data) - 1]))
        folded = folded.split(b"\0")[0].strip()
    if folded is not None and (pair := _first_pair(names, folded)):
        notes.append(
            "names that differ only in letter case, width or unseen characters are different "
            f"nodes, such as {' and '.join(map(quoted, pair))}"
        )
    return notes


def _first_pair(names: Text, keys: Text) -> list[str]:
    firsts = keys.first_equal()
    later = np.flatnonzero(firsts != np.arange(len(firsts)))
    return [names[int(firsts[later[0]])], names[int(later[0])]] if len(later) else []

"""The arrays behind a user's graph, which are what every method is given."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from cutpaths.base.arrays import Indices, Ints, ints, require_size
from cutpaths.base.errors import InputError, quoted


class Network:
    """Named nodes, and checked arcs in the order given."""

    def __init__(self, tails: Indices, heads: Indices, names: Sequence[Any]) -> None:
        require_size(len(names), "nodes")
        require_size(len(tails), "arcs")
        if len(tails) != len(heads):
            raise InputError("there must be as many tails as heads")
        for ends in (tails, heads):
            if len(ends) and not 0 <= ends.min() <= ends.max() < len(names):
                raise InputError("an arc has an end that is not a node")
        self.tails = ints(tails)
        self.heads = ints(heads)
        self.names = names
        self.node_count, self.arc_count = len(names), len(tails)
        self.weak_count: int | None = None  # of components, once a search has shown it

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        """The number of each name."""
        return {name: number for number, name in enumerate(self.names)}

    def numbers_of(self, names: Iterable[Hashable]) -> Ints:
        """The numbers of some names, which must all be known."""
        try:
            return ints([self.numbers[name] for name in names])
        except KeyError as missing:
            raise InputError(f"the graph has no node {quoted(missing.args[0])}") from None

    def molecule_ends(
        self, starts: Iterable[Hashable], ends: Iterable[Hashable]
    ) -> tuple[Ints, Ints]:
        """The nodes at which molecules are known or named to start, and to end."""
        return self.numbers_of(starts), self.numbers_of(ends)

    def repeat_count(self) -> int:
        """The number of arcs that are parallel to an earlier one."""
        keys = self.keys(self.tails, self.heads)
        keys.sort()
        return int(np.count_nonzero(keys[1:] == keys[:-1]))

    def keys(self, tails: Indices, heads: Indices) -> Indices:
        """A number for each pair of nodes."""
        return tails.astype(np.int64) * self.node_count + heads

    @cached_property
    def _sorted_arcs(self) -> tuple[Indices, Indices]:
        keys = self.keys(self.tails, self.heads)
        order = np.argsort(keys, kind="stable")
        return keys[order], np.append(order, -1)

    def arcs_between(self, tails: Indices, heads: Indices) -> tuple[Ints, Indices]:
        """For each pair of nodes, the first arc between them (or null), and how many there are."""
        keys, order = self._sorted_arcs
        wanted = self.keys(tails, heads)
        first = np.searchsorted(keys, wanted)
        counts = np.searchsorted(keys, wanted, "right") - first
        return ints(order[np.where(counts > 0, first, -1)]), counts

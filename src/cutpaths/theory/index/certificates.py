"""Whether a safe core is multi-safe: whether something to be covered has it on all its cycles.

The core runs from f = (x, y) to g = (u, z). docs/proofs.md proves each rule.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cutpaths.base.arrays import NONE, Flags, Ints, blank, flags, nones, offsets_of, ranges
from cutpaths.base.jit import both, kernel, subkernel
from cutpaths.base.pointers import bare
from cutpaths.theory.digraph.loops import nest_loops
from cutpaths.theory.digraph.model import Model
from cutpaths.theory.index.dominators import dominators_of, lowest_levels
from cutpaths.theory.index.returning import BACKWARD, FORWARD, Index, Tables


class Certificates(NamedTuple):
    """For each node, what it dominates at best."""

    low: Ints
    back_low: Ints  # by the backward numbers
    landing: Ints
    has_landings: bool
    needs_landings: Flags  # output, of one entry: whether a core through a root asked for them


NO_CERTIFICATES = Certificates(blank(0), blank(0), blank(0), False, flags(1))


def certificates_of(model: Model, index: Index, cover_arcs: bool) -> tuple[Certificates, Ints]:
    """What decides all cores but those through a root, and the forward dominator tree."""
    graph, reverse = model.graph, model.backward

    def forward() -> tuple[Ints, Ints]:
        dominator = dominators_of(graph).parent
        return lowest_levels(index.loops, dominator, cover_arcs), dominator

    def backward() -> Ints:
        low = lowest_levels(nest_loops(reverse, model.hub), index.back_dominator, cover_arcs)
        if not cover_arcs:
            _hang_roots(model, index.tables, low)
        return low

    ahead, back_low = both(forward, backward, len(graph.heads))
    low, dominator = ahead
    return Certificates(low, back_low, blank(0), False, flags(1)), dominator


def _hang_roots(model: Model, t: Tables, back_low: Ints) -> None:
    """Count each root as under the nodes that dominate, backward, all of its successors."""
    roots = model.roots
    degrees = t.first_out[roots + 1] - t.first_out[roots]
    # A root without arcs is a component of one node, for which any bounds will do.
    numbers = np.append(
        t.enter[t.mirror[t.heads[ranges(t.first_out[roots], degrees)]]], np.int32(0)
    )
    starts = offsets_of(degrees)
    sizes = np.diff(roots, append=len(back_low))
    least, most = (f.reduceat(numbers, starts)[:-1].repeat(sizes) for f in (np.minimum, np.maximum))
    above = np.flatnonzero((t.enter <= least) & (most < t.leave))
    back_low[above] = roots[np.searchsorted(roots, above, "right") - 1]


def last_landings(index: Index, dominator: Ints, cover_arcs: bool) -> Ints:
    """For each node z, the last landing of an item of the root's level in D(z), or null."""
    n = len(dominator)
    work = (blank(n), blank(n), blank(n), blank(n))
    landing = nones(n)
    _find_branches(index.tables, dominator, index.back_dominator, work, n)
    _gather_landings(index.tables, dominator, index.loops.cyclic, cover_arcs, work, landing, n)
    return landing


@subkernel
def has_certificate(t: Tables, c: Certificates, f: int, g: int) -> bool:
    """Whether the safe core f..g is multi-safe. Without landings, none through a root is."""
    x, z = t.mirror[t.tails[f]], t.heads[g]
    f_forward, g_backward = t.bridges[f] & FORWARD != 0, t.bridges[g] & BACKWARD != 0
    ahead = (t.bridges[g] & FORWARD != 0) & (c.low[z] < (t.heads[f] if f_forward else z))
    behind = (t.bridges[f] & BACKWARD != 0) & (
        c.back_low[x] < (t.mirror[t.tails[g]] if g_backward else x)
    )
    if f_forward | g_backward:
        return (f_forward & ahead) | (g_backward & behind)
    c.needs_landings[0] |= ahead & behind
    return ahead & behind & c.has_landings and c.landing[z] >= x


@kernel
def _find_branches(
    t: Tables, dominator: Ints, back_dominator: Ints, work: tuple[Ints, ...], n: int
) -> None:
    """Name each branch by its first node; the nodes from a root to its split stand alone.

    In the backward numbers, outside[v] is the nearest dominator of v in another branch.
    """
    t, dominator, back_dominator = bare((t, dominator, back_dominator))
    roots, branch, back_branch, outside = bare(work)
    root = 0
    for node in range(n):
        above = dominator[node]
        roots[node] = root = node if above == NONE else root
        branch[node] = node if above <= t.next_split[root] else branch[above]
        back_branch[t.mirror[node]] = branch[node]
    for node in range(n):
        above = back_dominator[node]
        is_outside = above == NONE or back_branch[above] != back_branch[node]
        outside[node] = above if is_outside else outside[above]


@kernel
def _gather_landings(
    t: Tables,
    dominator: Ints,
    cyclic: Flags,
    cover_arcs: bool,
    work: tuple[Ints, ...],
    landing: Ints,
    n: int,
) -> None:
    """At a node's turn, in reverse preorder, landing[node] holds all that it strictly dominates."""
    t, dominator, cyclic, landing = bare((t, dominator, cyclic, landing))
    roots, branch, _, outside = bare(work)
    for node in range(n - 1, -1, -1):
        last = landing[node]
        if cover_arcs:
            for arc in range(t.first_out[node], t.first_out[node + 1]):
                head = t.heads[arc]
                level = t.around[head] if t.parent[head] == node else t.level[arc]
                here = outside[t.mirror[head]] if branch[head] == branch[node] else t.mirror[head]
                if level == roots[node] and here > last:
                    last = here
        elif not cyclic[node] and t.around[node] == roots[node]:
            last = outside[t.mirror[node]] if outside[t.mirror[node]] > last else last
        landing[node], above = last, dominator[node]
        if above != NONE and last > landing[above]:
            landing[above] = last

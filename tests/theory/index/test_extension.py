"""The cores do not depend on the root."""

import graphs
import numpy as np
import pytest

from cutpaths.base.arrays import ints
from cutpaths.theory.digraph.model import Model
from cutpaths.theory.questions.enumeration import cores_of


def spelled_cores(model, cover, method):
    cores = cores_of(model, "multi-safe", cover, method)
    arcs = model.graph.arc_ids[cores.chain].tolist()
    return sorted(arcs[start:stop] for start, stop in zip(cores.start, cores.stop, strict=True))


@pytest.mark.parametrize("cover", ["nodes", "arcs"])
def test_multi_safe_cores_from_every_root(cover):
    figure_of_eight = 3, [(0, 1), (1, 0), (0, 2), (2, 0)]
    families = (graphs.ears, graphs.multigraph, graphs.spine, graphs.fan)
    samples = (case for family in families for case in graphs.sample(family, 40, most=12))
    for n, arcs in (figure_of_eight, graphs.comb(9), *samples):
        tails, heads = map(ints, np.reshape(arcs, (-1, 2)).T)
        expected = spelled_cores(Model(tails, heads, n), cover, "remainder")
        for root in range(n):
            found = spelled_cores(Model(tails, heads, n, ints([root])), cover, "index")
            assert found == expected, (n, arcs, root)

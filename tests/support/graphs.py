"""The stock of test graphs, each as ``(node count, list of arcs)``."""

import random
from itertools import pairwise, permutations, product

from oracle import components_of

import cutpaths


def graph_of(n, arcs):
    return cutpaths.Graph.from_arcs(arcs, nodes=range(n))


def as_set(walks):
    """The walks in the oracle's form; none may occur twice."""
    found = [
        (int(walks.nodes[start]), tuple(arc for arc in walks.arcs[start:stop].tolist() if arc >= 0))
        for start, stop in pairwise(walks.offsets)
    ]
    assert len(found) == len(set(found))
    return set(found)


def all_strongly_connected(n):
    """Every strongly connected digraph on n nodes, self-loops allowed, up to isomorphism."""
    pairs = list(product(range(n), repeat=2))
    orders = list(permutations(range(n)))
    seen = set()
    for chosen in product([False, True], repeat=len(pairs)):
        arcs = frozenset(pair for pair, taken in zip(pairs, chosen, strict=True) if taken)
        if arcs not in seen:
            seen.update(frozenset((order[t], order[h]) for t, h in arcs) for order in orders)
            if len(components_of(range(n), arcs)[0]) == n:
                yield n, sorted(arcs)


def shuffled(rng, n, arcs):
    order = rng.sample(range(n), n)
    return n, [(order[tail], order[head]) for tail, head in rng.sample(arcs, len(arcs))]


def ears(rng, size, repeats=False):
    """A sparse strongly connected graph. Ears mostly join nearby nodes, which keeps cut arcs."""
    n, arcs = 1, []
    reach = rng.choice([1, 2, 4, size])
    for _ in range(size):
        tail = rng.randrange(max(0, n - 2 * reach), n)
        head = min(n - 1, max(0, tail + rng.randint(-reach, reach)))
        inner = rng.choice([0, 0, 1, 1, 1, 2, 3])
        if inner or repeats or (tail, head) not in arcs:
            arcs += pairwise([tail, *range(n, n + inner), head])
            n += inner
    return shuffled(rng, n, arcs)


def multigraph(rng, size):
    n, arcs = ears(rng, size, repeats=True)
    return n, arcs + rng.choices(arcs, k=rng.randint(1, 2))


def spine(rng, size):
    """A path with arcs and short ears back along it: long, overlapping cores."""
    n = size + 2
    arcs = list(pairwise(range(n)))
    reached = 0
    while reached < size + 1:
        tail = min(size + 1, reached + rng.randint(1, 3))
        inner = rng.choice([0, 0, 1])
        head = rng.randint(max(0, reached - rng.choice([0, 2, 6])), reached)
        arcs += pairwise([tail, *range(n, n + inner), head])
        n, reached = n + inner, tail
    return shuffled(rng, n, arcs)


def fan(rng, size):
    """A graph with a node of high degree."""
    n, arcs = rng.choice([ears, spine])(rng, size)
    tail, head = rng.choice(arcs)
    extra = rng.randint(6, 8)
    for node in range(n, n + extra):
        arcs += [(tail, node), (node, head if rng.random() < 0.9 else rng.randrange(n))]
    return shuffled(rng, n + extra, arcs)


def loose(rng, size):
    """Several components, some joined one way, some with arcs missing."""
    n, arcs = 0, []
    for _ in range(rng.randint(1, 3)):
        count, part = rng.choice([ears, spine])(rng, rng.randint(0, size))
        arcs += [(n + tail, n + head) for tail, head in part if rng.random() > 0.08]
        n += count
    arcs += [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, 2))]
    return shuffled(rng, n, arcs)


FAMILIES = [ears, multigraph, spine, fan, loose]


def sample(family, count, most=7):
    for seed in range(count):
        rng = random.Random(f"{family.__name__} {seed}")
        yield family(rng, rng.randint(1, most))


def random_ends(rng, n):
    return [rng.sample(range(n), min(n, rng.randint(0, 2))) for _ in range(2)]


def random_walks(rng, n, arcs, count):
    for _ in range(count):
        first = node = rng.randrange(n)
        steps = []
        for _ in range(rng.randint(0, 7)):
            onward = [arc for arc, (tail, _) in enumerate(arcs) if tail == node]
            if onward:
                steps.append(rng.choice(onward))
                node = arcs[steps[-1]][1]
        yield first, tuple(steps)


def comb(size):
    """One maximal safe walk through all of a path, and a multi-safe one for each tooth."""
    a, b = size, size + 1
    arcs = [*pairwise(range(size)), (a, 0), (size - 1, b), (b, a)]
    return size + 2, arcs + [arc for node in range(size) for arc in [(node, a), (b, node)]]

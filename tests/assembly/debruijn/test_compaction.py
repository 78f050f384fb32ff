"""Unitigs and links against the definition."""

import random

import dna
import pytest
from build_samples import build


@pytest.mark.parametrize("k", [3, 5, 7, 31, 33, 63])
def test_unitigs_and_links_equal_the_naive_builder(k):
    rng = random.Random(k)
    for case in range(12):
        sequences = dna.molecules(rng, k)
        circle = dna.random_bases(rng, rng.randint(1, 2 * k))
        sequences += [circle * (k + 2), sequences[0].lower() + "N" + sequences[-1]]
        min_count = 1 + case % 2
        graph = build(dna.fasta(sequences), k, min_count=min_count)
        spelled = [graph.sequence(name) for name in graph.names]
        found = [frozenset(map(dna.canonical, dna.kmers_of(bases, k))) for bases in spelled[::2]]
        expected = dna.naive_unitigs(sequences, k, min_count)
        assert dict(zip(found, graph.depths, strict=True)) == pytest.approx(expected, abs=0.0051)
        assert [len(kmers) + k - 1 for kmers in found] == graph.lengths.tolist()
        links = [
            (t, h)
            for t, a in enumerate(spelled)
            for h, b in enumerate(spelled)
            if a[1 - k :] == b[: k - 1]
        ]
        assert sorted(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)) == links

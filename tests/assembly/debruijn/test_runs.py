"""Runs of k-mers against the sequences that they came from."""

import random
from collections import Counter

import dna
import pytest

from cutpaths.assembly.debruijn.kmers import Shape
from cutpaths.assembly.debruijn.runs import runs_of
from cutpaths.assembly.debruijn.workspace import Workspace
from cutpaths.base.text import Text


def decoded(sequences, k):
    """The bucket and part of each run, and its k-mers."""
    for row in runs_of(Text.of(sequences), Shape.of(k), Workspace()).tolist():
        number = sum(word << 64 * column for column, word in enumerate(row))
        size = (row[-1] >> 40 & 255) + k - 1
        bases = "".join("ACGT"[number >> 2 * place & 3] for place in range(size))
        yield row[-1] >> 48, dna.kmers_of(bases, k)


@pytest.mark.parametrize("k", range(3, 64, 2))
def test_each_kmer_is_in_one_run_and_all_its_copies_in_one_part(k):
    rng = random.Random(k)
    long = dna.random_bases(rng, 8300)  # crosses two blocks
    reads = [long[: rng.randrange(2 * k)] for _ in range(150)]
    broken = "".join(rng.choices("ACGTacgtNU.!", [20] * 8 + [1] * 4, k=1500))
    sequences = [*reads, long, dna.reverse(long[:500]), "", "A" * 300, "N" * 70, "GAT" * 90, broken]
    found, homes = Counter(), {}
    for home, kmers in decoded(sequences, k):
        found.update(kmers)
        assert {homes.setdefault(dna.canonical(kmer), home) for kmer in kmers} == {home}
    every = (kmer for bases in sequences for kmer in dna.kmers_of(bases.upper(), k))
    assert found == Counter(kmer for kmer in every if not kmer.strip("ACGT"))


def test_a_sequence_may_stop_anywhere_near_the_end_of_a_block():
    bases = dna.random_bases(random.Random(0), 4200)
    for size in range(4050, 4140):
        sequences = [bases[:size], bases[-40:]]
        found = [kmer for _, kmers in decoded(sequences, 31) for kmer in kmers]
        assert found == [kmer for some in sequences for kmer in dna.kmers_of(some, 31)]


def test_runs_are_long_and_spread_over_the_buckets():
    runs = list(decoded([dna.random_bases(random.Random(1), 200_000)], 31))
    sizes = Counter(home >> 8 for home, _ in runs)
    assert len(runs) < 200_000 / 11
    assert len(sizes) == 256
    assert max(sizes.values()) < 2 * len(runs) / 256

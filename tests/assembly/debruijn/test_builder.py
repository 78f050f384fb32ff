"""Counts and graphs, however the work is cut up."""

import random
from collections import Counter

import dna
import numpy as np
import pytest

from cutpaths.assembly.debruijn import buckets, builder, counting, junctions, tally
from cutpaths.assembly.debruijn.builder import Builder
from cutpaths.assembly.graphs.links import distinct, links_by_overlap
from cutpaths.base.text import Text


def reads_of(k):
    """Noisy reads of both strands, with repeats, and much sequence of low complexity."""
    rng = random.Random(k)
    genome = "".join(bases for _ in range(4) for bases in dna.molecules(rng, k))
    reads = ["A" * 3000, "T" * 500, "CA" * 900, dna.random_bases(rng, 7) * 200]
    for _ in range(400):
        start, error = rng.randrange(len(genome)), rng.randrange(300)
        bases = genome[start : start + 120]
        bases = bases[:error] + rng.choice("ACGTN") + bases[error + 1 :]
        reads.append(rng.choice([bases, dna.reverse(bases)]))
    return reads


def built(reads, k, threads=1, memory=None, least=2, floor=2):
    with Builder(k, threads, memory) as made:
        for start in range(0, len(reads), 50):
            made.add(Text.of(reads[start : start + 50]))
        made.add(Text.of([]))
        made.keep(least)
        made.raise_floor(floor)
        segments, links = made.unitigs()
    columns = (segments.depths, made.histogram, *links)
    return list(segments.strands), *(column.tolist() for column in columns)


@pytest.mark.parametrize("k", [3, 7, 9, 21, 31, 33, 63])
def test_counts_and_links_are_those_of_the_definition(k):
    reads = reads_of(k)
    strands, _, histogram, *links = built(reads, k)
    every = (kmer for bases in reads for kmer in dna.kmers_of(bases, k))
    counts = Counter(dna.canonical(kmer) for kmer in every if "N" not in kmer)
    assert histogram == np.bincount([*counts.values()], minlength=len(histogram)).tolist()
    kept = [dna.canonical(kmer) for bases in strands[::2] for kmer in dna.kmers_of(bases, k)]
    assert sorted(kept) == sorted(kmer for kmer, count in counts.items() if count >= 2)
    assert strands[1::2] == list(map(dna.reverse, strands[::2]))
    assert [bases[:k] for bases in strands[::2]] == sorted(
        min(bases[:k], dna.reverse(bases)[:k]) for bases in strands[::2]
    )
    expected = distinct(links_by_overlap(Text.of(strands), k - 1), None)[0]
    assert links == [column.tolist() for column in expected]


@pytest.mark.parametrize("k", [5, 31, 63])
def test_small_slabs_loads_and_budgets_change_nothing(k, monkeypatch):
    reads = reads_of(k)
    expected = built(reads, k, least=3)
    assert built(reads, k, floor=3) == expected
    monkeypatch.setattr(builder, "_CHUNK_KMERS", 1000)
    monkeypatch.setattr(builder, "_PROGRAM_BYTES", 0)
    monkeypatch.setattr(buckets, "_SLAB_WORDS", 700)
    monkeypatch.setattr(buckets, "_GROUP_ROWS", 300)
    monkeypatch.setattr(counting, "_LOAD_WORDS", 200)
    monkeypatch.setattr(junctions, "_CHUNK_KMERS", 37)
    monkeypatch.setattr(counting, "_OVERFLOW_BYTES", 2000)
    monkeypatch.setattr(counting, "_PIECE_KMERS", 200)
    for threads, memory, most in ((1, 0, 10**6), (3, 10_000, 300), (2, None, 20)):
        monkeypatch.setattr(counting, "_MOST_KMERS", most)
        assert built(reads[::-1], k, threads, memory, least=3) == expected


def test_kmers_that_share_a_minimizer_never_meet_in_one_large_table(monkeypatch):
    rng = random.Random(3)
    motif = "CTAACGGCAG"  # has the least hash
    reads = [dna.random_bases(rng, 21) + motif + dna.random_bases(rng, 21) for _ in range(2000)]
    reads += map(dna.reverse, reads[:300])
    expected, sizes = built(reads, 31), []

    def watched(parts, *more, tally=tally.tally):
        sizes.append(parts.sizes.max())
        return tally(parts, *more)

    monkeypatch.setattr(tally, "tally", watched)
    monkeypatch.setattr(counting, "tally", watched)
    assert built(reads, 31) == expected
    assert max(sizes) > 40_000
    sizes.clear()
    monkeypatch.setattr(counting, "_MOST_KMERS", 1000)
    monkeypatch.setattr(counting, "_PIECE_KMERS", 300)
    assert built(reads, 31) == expected
    assert max(sizes) <= 3000


def test_a_circle_starts_with_its_least_kmer_wherever_it_was_read_from():
    circle = dna.random_bases(random.Random(2), 200)
    least = min(map(dna.canonical, dna.kmers_of(circle * 2, 31)))
    for start in range(0, 200, 23):
        strands = built([(circle * 4)[start : start + 430]], 31)[0]
        assert [(bases[:31], len(bases)) for bases in strands[::2]] == [(least, 230)]

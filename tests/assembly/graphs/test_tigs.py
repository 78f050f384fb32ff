"""Simplitigs and matchtigs give the graph of their k-mers."""

import io
import random

import pytest
from dna import canonical, fasta, kmers_of, molecules, naive_unitigs, read

import cutpaths


def simplitigs(sequences, k):
    left = {canonical(kmer) for bases in sequences for kmer in kmers_of(bases, k)}
    while left:
        left.remove(bases := min(left))
        while onward := [b for b in "ACGT" if canonical(bases[1 - k :] + b) in left]:
            bases += onward[0]
            left.remove(canonical(bases[-k:]))
        yield bases


def contigs_of(graph, k):
    """Each as its k-mers, since a circle may start anywhere."""
    return sorted(
        sorted(
            map(canonical, kmers_of((c.sequence * k)[: len(c.sequence) + (k - 1) * c.circular], k))
        )
        for c in cutpaths.contigs(graph)
    )


@pytest.mark.parametrize("k", [5, 9, 15])
def test_records_that_cross_branches_give_the_contigs_of_their_kmers(k):
    rng = random.Random(k)
    for _ in range(12):
        sequences = [(circle * k)[: len(circle) + k - 1] for circle in molecules(rng, k)]
        expected = contigs_of(cutpaths.build_graph(io.BytesIO(fasta(sequences).encode()), k), k)
        for records in (simplitigs(sequences, k), sequences):  # the latter repeat k-mers
            graph = read(fasta(records), format="unitigs", k=k)
            assert contigs_of(graph, k) == expected
            assert (graph.lengths - k + 1).sum() == sum(map(len, naive_unitigs(sequences, k)))


def test_true_unitigs_stay_whole(example):
    graph = cutpaths.read_graph(example)
    text = "".join(f">{name}\n{graph.sequence(name + '+')}\n" for name in graph.segments)
    again = read(text, format="unitigs", k=31)
    assert (list(again.segments), again.link_count) == (list(graph.segments), graph.link_count)


def test_what_was_done_is_said():
    graph = read(">0 LN:i:9\nAACCTGGAT\n>0 LN:i:6\nCCTGAA\n", k=5)
    assert list(graph.segments) == ["0:0-6", "0:2-9", "1:0-6"]
    assert ["numbered" in graph.notes[1], "simplitigs" in graph.notes[2]] == [True, True]

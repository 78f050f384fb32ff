"""Whole molecules and their ends."""

import random

import dna
import pytest
from build_samples import as_gfa, build

import cutpaths


@pytest.mark.parametrize("shape", ["circular", "linear"])
@pytest.mark.parametrize("k", [5, 11])
def test_every_contig_is_in_a_molecule(shape, k):
    rng = random.Random(k)
    longer = 0
    for case in range(60):
        sequences = dna.molecules(rng, k)
        if case % 4 == 0:
            place = rng.randrange(len(sequences[0]))
            sequences[0] = sequences[0][:place] + "N" + sequences[0][place:]
        graph = dna.read(as_gfa(build(dna.fasta(sequences), k, molecules=shape)))
        truth = "|".join(bases * (1 + 20 * k * (shape == "circular")) for bases in sequences)
        found = cutpaths.contigs(graph)
        for contig in found:
            assert contig.sequence in truth or dna.reverse(contig.sequence) in truth, (
                sequences,
                contig,
            )
        assert {name[:-1] for contig in found for name in contig.walk} == set(graph.segments)
        longer += found.e_size > cutpaths.contigs(graph, "unitigs").e_size
    assert longer > 20


def test_a_record_that_ends_inside_a_repeat():
    rng = random.Random(0)
    a, b, c, repeat = (dna.random_bases(rng, 60) for _ in range(4))
    sequences = [a + repeat + b, c + repeat[:40]]

    def false_contigs(**options):
        truth = "|".join([*sequences, *map(dna.reverse, sequences)])
        return [
            c
            for c in cutpaths.contigs(build(dna.fasta(sequences), 15, **options))
            if c.sequence not in truth
        ]

    assert false_contigs()
    assert not false_contigs(molecules="linear")

"""Reads as they come from real runs, and graphs from other programs."""

import gzip
import io
from random import Random

import pytest
from dna import fasta, random_bases, read, reverse
from sequencing import (
    assembled,
    false_contigs,
    fastq,
    is_circle,
    long_reads_of,
    pairs_of,
    spaced,
    stream,
    streams,
    tangled,
)

import cutpaths

RNG = Random(1)
GENOME = spaced(RNG, *[random_bases(RNG, 200)] * 3, gap=4000)
PAIRS = pairs_of(RNG, GENOME, 50)


def graph_of(genome, k=31):
    return cutpaths.build_graph(stream(fasta([genome])), k, molecules="circular")


def test_lanes_interleaving_and_compression_change_nothing():
    expected = [contig.sequence for contig in assembled(PAIRS)]
    mixed = "".join(f">r{n}\n{one}\n>r{n}\n{two}\n" for n, (one, two) in enumerate(PAIRS))
    lanes = streams(PAIRS[:1000]) + streams(PAIRS[1000:])
    for reads in (stream(mixed), io.BytesIO(gzip.compress(mixed.lower().encode())), lanes):
        assert [contig.sequence for contig in cutpaths.assemble(reads)] == expected


def test_threads_and_memory_change_nothing():
    rng = Random(2)
    genome = tangled(rng)
    pairs, long = pairs_of(rng, genome, 400), fasta(long_reads_of(rng, genome))
    first, second = (
        assembled(pairs, long=stream(long), threads=threads, memory=memory)
        for threads, memory in ((1, None), (3, 1 << 20))
    )
    assert list(first) == list(second)
    assert first.summary | {"notes": []} == second.summary | {"notes": []}


def test_reads_as_a_sequencer_leaves_them():
    rng = Random(3)

    def spoiled(bases):
        place = rng.randrange(len(bases))
        with_n = bases[:place] + "N" + bases[place + 1 :]
        return rng.choice([bases, bases, bases[:place], with_n, bases[:70] + "G" * 30])

    pairs = [tuple(map(spoiled, pair)) for pair in PAIRS + pairs_of(rng, GENOME, 20, insert=70)]
    assembly = assembled(pairs + pairs[::3])
    (contig,) = assembly
    assert is_circle(contig, GENOME)
    assert min(assembly.summary["reads"][key] for key in ("trimmed", "duplicates")) > 1000


@pytest.mark.parametrize("k", [21, 63])
def test_any_k(k):
    assert is_circle(assembled(PAIRS, k=k)[0], GENOME)


def test_too_few_reads_give_a_note_and_no_contig():
    assembly = assembled(PAIRS[:1])
    assert (len(assembly), assembly.e_size) == (0, 0)
    assert "no 31-mer was read twice" in assembly.notes[0]


@pytest.mark.parametrize("k", [15, 21, 41, 63])
def test_a_given_graph_of_any_k(k):
    (contig,) = assembled(PAIRS, graph=graph_of(GENOME, k))
    assert is_circle(contig, GENOME)


def test_a_given_graph_without_overlaps():
    parts = {"r": GENOME[:200]} | {n: GENOME[4200 * n + 200 : 4200 * (n + 1)] for n in range(3)}
    text = "".join(f"S\t{name}\t{bases}\n" for name, bases in parts.items())
    text += "".join(f"L\tr\t+\t{n}\t+\t0M\nL\t{n}\t+\tr\t+\t0M\n" for n in range(3))
    assert is_circle(assembled(PAIRS, graph=stream(text))[0], GENOME)


@pytest.mark.parametrize("seed", range(10))
def test_on_a_given_graph_every_contig_is_in_the_genome(seed):
    rng = Random(seed)
    genome = tangled(rng)
    assembly = assembled(pairs_of(rng, genome), graph=graph_of(genome, 21 + 4 * seed))
    assert not false_contigs(assembly, genome)
    assert assembly.e_size > assembly.summary["unitigs"]["e_size"]


def test_copies_that_a_given_graph_has_merged_get_its_bases_and_their_own_ways():
    bases = list(GENOME)
    for place in (90, 100, 110):
        bases[place] = reverse(bases[place])
    assembly = assembled(pairs_of(Random(5), "".join(bases)), graph=graph_of(GENOME))
    assert is_circle(assembly[0], GENOME)


def test_long_reads_alone_finish_a_given_graph():
    long = stream(fastq(long_reads_of(Random(1), GENOME)))
    assert is_circle(cutpaths.assemble(long=long, graph=graph_of(GENOME))[0], GENOME)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (lambda: {"graph": graph_of(random_bases(Random(9), 5000))}, "not their graph"),
        (lambda: {"graph": read("S\ta\t*\tLN:i:500\n")}, "sequence"),
        (lambda: {"graph": stream("a b\nb a\n")}, "not a network"),
        (lambda: {"k": 32}, "k must be odd"),
        (lambda: {"risk": 0.9}, "risk"),
    ],
)
def test_what_cannot_work_is_refused(options, cause):
    with pytest.raises(cutpaths.InputError, match=cause):
        assembled(PAIRS, **options())

"""Joins that are known to be true or false, as reads judge them."""

from random import Random

import pytest
from dna import fasta, random_bases, reverse
from faulty import MISEQ, NEXTSEQ, changed, molecule, reads
from sequencing import long_reads_of, mutated, occurs, pairs_of, spaced, stream, streams, tangled

import cutpaths


def audited(genome, contigs, pairs=(), **options):
    graph = cutpaths.build_graph(stream(fasta([genome])), molecules="circular")
    options.setdefault("reads", streams(pairs) if pairs else ())
    return cutpaths.audit(graph, stream(fasta(contigs)), **options)


def planted(rng, size):
    """A genome with a repeat, and contigs that pass it rightly and wrongly."""
    repeat, one, two, three = (random_bases(rng, bases) for bases in (size, 3000, 3000, 3000))
    contigs = [one + repeat + two, one + repeat + three]
    return repeat.join([one, two, three, ""]), [*contigs, *map(reverse, contigs)]


@pytest.mark.parametrize("size", [35, 60, 120, 250])
def test_a_chimera_at_a_spanned_repeat_is_contradicted(size):
    rng = Random(size)
    genome, contigs = planted(rng, size)
    audit = audited(genome, contigs, pairs_of(rng, genome))
    assert audit.evidence == ("supported", "contradicted") * 2
    for join in audit.joins(1):
        assert 2990 < join.position < 3010 + size
        if join.evidence == "contradicted":
            assert (join.support, join.rival > 3, join.expected > 3) == (0, True, True)


def test_a_repeat_that_only_long_reads_span_is_open_without_them():
    rng = Random(1)
    genome, contigs = planted(rng, 1500)
    assert audited(genome, contigs, pairs_of(rng, genome)).evidence == ("open",) * 4
    long = stream(fasta(long_reads_of(rng, genome)))
    assert audited(genome, contigs, long=long).evidence == ("supported", "contradicted") * 2


@pytest.mark.parametrize("seed", range(30))
def test_no_true_join_is_contradicted(seed):
    rng = Random(seed)
    genome = tangled(rng)
    long = [stream(fasta(long_reads_of(rng, genome)))] if seed % 5 == 0 else []
    audit = audited(genome, [genome], pairs_of(rng, genome, 15 + 2 * seed), long=long)
    assert {"forced", "supported"} <= {join.evidence for join in audit.joins(0)}
    assert audit.evidence != ("contradicted",)


@pytest.mark.parametrize("seed", range(10))
def test_no_chimera_is_supported(seed):
    rng = Random(seed)
    genome = tangled(rng)
    text, copies = f"{genome} {reverse(genome)}", {}
    for at in range(1500, len(genome) - 1500):
        for start in (at, at + len(genome) + 1):
            copies.setdefault(text[start : start + 31], []).append(start)
    repeats = [starts for starts in copies.values() if len(starts) > 1]
    cuts = (rng.sample(starts, 2) for starts in rng.choices(repeats, k=300))
    contigs = (text[one - 1400 : one] + text[two : two + 1400] for one, two in cuts)
    chimeras = [contig for contig in contigs if not occurs(contig, genome)]
    assert set(audited(genome, chimeras, pairs_of(rng, genome)).evidence) <= {
        "open",
        "contradicted",
    }


@pytest.mark.parametrize("seed", range(10))
def test_true_bases_that_the_graph_lacks_are_not_contradicted(seed):
    rng = Random(seed)
    genome = spaced(rng, *[random_bases(rng, 100)] * 20, gap=400)
    sample = "".join(
        mutated(rng, genome[at : at + 200], 0.005) + genome[at + 200 : at + 500]
        for at in range(0, len(genome), 500)
    )
    joins = audited(genome, [sample], pairs_of(rng, sample)).joins(0)
    assert {join.evidence for join in joins if join.by == "off graph"} == {"open"}


def test_a_true_contig_across_a_hole_is_not_contradicted():
    rng = Random(1)
    one, two = random_bases(rng, 150), random_bases(rng, 150)
    read = spaced(rng, one, two, gap=3000) + one[:100]
    hole = random_bases(rng, 100) + two + random_bases(rng, 100)
    pairs = [pair for pair in pairs_of(rng, read + "N" * 500) if "N" not in "".join(pair)]
    graph = cutpaths.build_graph(streams(pairs), min_count=3)
    contig = read[-2000:] + hole + read[:2000]
    audit = cutpaths.audit(graph, stream(fasta([contig])), reads=streams(pairs))
    assert ([place.cause for place in audit[0].breaks].count("off graph"), *audit.evidence) == (
        2,
        "open",
    )


def test_a_forced_join_that_the_reads_lack_is_contradicted():
    rng = Random(1)
    one, two = random_bases(rng, 4000), random_bases(rng, 4000)
    graph = cutpaths.read_graph(stream(f"S\ta\t{one}\nS\tb\t{two}\nL\ta\t+\tb\t+\t0M\n"))
    paths = {"both": ["a+", "b+"]}
    assert cutpaths.audit(graph, paths).evidence is None
    for molecules, evidence in (([one + two], "forced"), ([one, two], "contradicted")):
        pairs = [pair for molecule in molecules for pair in pairs_of(rng, molecule)]
        audit = cutpaths.audit(graph, paths, reads=streams(pairs))
        assert (audit.safe[0], audit.evidence) == (True, (evidence,))


def test_a_contig_that_leaves_the_graph_is_told_from_a_scaffold():
    rng = Random(1)
    genome = spaced(rng, *[random_bases(rng, 100)] * 2, gap=5000)
    left, right = genome[500:2000], genome[7000:9000]
    wrong_base = left + mutated(rng, genome[2000], 1) + genome[2001:3000]
    contigs = [left + right, wrong_base, left + "N" * 50 + right, random_bases(rng, 500)]
    contigs.append(genome[-2000:] + genome[5200:7000])  # from one repeat's start to the other's end
    audit = audited(genome, contigs, pairs_of(rng, genome))
    assert [path.breaks[0].cause for path in audit] == ["off graph"] * 2 + ["gap", "off graph"]
    assert audit.evidence == ("contradicted", "contradicted", "open", "contradicted")
    assert "left out 1 contig" in audit.notes[0]


@pytest.mark.parametrize("seed", [*range(8), 16, 38, 58])
def test_faulty_reads_and_minor_alleles_accuse_no_true_join(seed):
    genome = tangled(Random(seed))
    minor = molecule(changed(genome, *range(100, len(genome), 900)), 0.3)
    run = reads(genome, minor, like=(MISEQ, NEXTSEQ)[seed % 2], seed=seed, hot_spots=0.002)
    graph = cutpaths.build_graph(run, min_count=3)
    for file in run:
        file.seek(0)
    audit = cutpaths.audit(graph, stream(fasta([genome])), reads=run)
    found = [join.evidence for join in audit.joins(0)]
    assert ("supported" in found, found.count("contradicted")) == (True, 0)


@pytest.mark.parametrize("like", [MISEQ, NEXTSEQ], ids=["miseq", "nextseq"])
@pytest.mark.parametrize("size", [35, 100, 200])
def test_faulty_reads_contradict_a_chimera(size, like):
    genome, contigs = planted(Random(size), size)
    audit = audited(genome, contigs, reads=reads(genome, like=like))
    assert audit.evidence == ("supported", "contradicted") * 2

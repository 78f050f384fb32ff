"""The builder equals a naive one, and its contigs are in the molecules."""

import gzip
import io
import random
import tempfile

import dna
import numpy as np
import pytest

import cutpaths
from cutpaths import FormatError, InputError
from cutpaths.assembly.debruijn.counting import find_valley
from cutpaths.formats.streams import source


def build(text, k, **options):
    return cutpaths.build_graph(io.BytesIO(text.encode()), k, **options)


def as_gfa(graph):
    cutpaths.write_gfa(graph, stream := io.BytesIO())
    return stream.getvalue()


def fastq(reads, width=10**6):
    def wrap(text):
        return "\n".join(text[start : start + width] for start in range(0, len(text), width))

    return "".join(f"@r{n}\n{wrap(r)}\n+\n{wrap('@' * len(r))}\n" for n, r in enumerate(reads))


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


def test_threads_budget_and_file_form_change_nothing(monkeypatch, tmp_path, write):
    monkeypatch.setattr(tempfile, "tempdir", str(scratch := tmp_path / "scratch"))
    scratch.mkdir()
    rng = random.Random(4)
    reads = [bases for _ in range(40) for bases in dna.molecules(rng, 21)]
    expected = as_gfa(build(dna.fasta(reads), 21))
    monkeypatch.setattr(source, "_BLOCK_BYTES", 1000)
    monkeypatch.setattr("cutpaths.jobs.building._CHUNK_KMERS", 300)
    monkeypatch.setattr("cutpaths.assembly.debruijn.counting._PIECE_ROWS", 4)
    for text in (dna.fasta(reads), fastq(reads), fastq(reads[:50]) + "\n" + fastq(reads[50:], 30)):
        for threads, memory in ((1, 0), (3, None)):
            graph = build(
                text.replace("\n", "\r\n"), 21, min_count=1, threads=threads, memory=memory
            )
            assert as_gfa(graph) == expected
    files = [write(gzip.compress(fastq(reads[:9]).encode()), "a"), write(dna.fasta(reads[9:]), "b")]
    assert as_gfa(cutpaths.build_graph(files, 21, min_count=1)) == expected
    assert not list(scratch.iterdir())


def test_auto_drops_errors_and_says_what_it_chose():
    rng = random.Random(5)
    genome = dna.random_bases(rng, 3000)
    reads = []
    for _ in range(1500):
        start, error = rng.randrange(3000), rng.randrange(300)
        bases = (genome * 2)[start : start + 100]
        reads.append(bases[:error] + dna.reverse(bases[error : error + 1]) + bases[error + 1 :])
    graph = build(fastq(reads), 21)
    assert "valley of their histogram" in graph.notes[0]
    (contig,) = cutpaths.contigs(graph)
    assert (contig.circular, len(contig.sequence)) == (True, 3000)
    assert contig.sequence in genome * 2 + dna.reverse(genome) * 2
    assert "no valley" in build(fastq(reads[:20]), 21).notes[0]


def test_reads_are_not_whole_molecules():
    with pytest.raises(FormatError, match="these are reads"):
        build(fastq(["ACGTT"]), 3, molecules="circular")


def test_a_repeat_is_no_coverage_peak():
    assert find_valley(np.array([0, 10**6, 900, 40, 2, 0, 1, 5000, 3, 0])) is None
    assert find_valley(np.array([0, 10**6, 900, 40, 2, 0, 1, 500000, 3, 0])) == (5, 7)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("@a\nACGT\n+\nIIII\n@b\nACGT\n+\nII", 5, "cut off"),
        ("@a\nACGT\n+\nIIII\n@b\nAC", 5, "cut off"),
        ("@a\nACGT\n+\nIIII\nb\nACGT\n+\nIIII\n", 5, "starts with '@'"),
        ("@a\nACGT\n+\nIIII\n@b\nAC1T\n+\nIIII\n", 6, "'1' is not a base"),
        (">a\nACGT\n" * 300 + ">b\nAC1T\n", 602, "'1' is not a base"),
        ("a b\n", 1, "expected FASTA or FASTQ"),
    ],
)
def test_bad_sequences(text, line, message, monkeypatch):
    monkeypatch.setattr(source, "_BLOCK_BYTES", 100)
    with pytest.raises(FormatError, match=message) as failure:
        build(text, 3)
    assert failure.value.line == line


@pytest.mark.parametrize(
    ("k", "options", "message"),
    [
        (4, {}, "odd"),
        (65, {}, "BCALM2"),
        (1, {}, "odd"),
        (9, {}, "no run"),
        (3, {"min_count": 0}, "at least 1"),
    ],
)
def test_bad_settings(k, options, message):
    with pytest.raises(InputError, match=message):
        build(">a\nACGTTNGCATT\n", k, **options)

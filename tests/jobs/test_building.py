"""From files of sequences to their graph."""

import gzip
import random
import tempfile

import dna
import pytest
from build_samples import as_gfa, build

import cutpaths
from cutpaths import FormatError, InputError
from cutpaths.formats.streams import source


def fastq(reads, width=10**6):
    def wrap(text):
        return "\n".join(text[start : start + width] for start in range(0, len(text), width))

    return "".join(f"@r{n}\n{wrap(r)}\n+\n{wrap('@' * len(r))}\n" for n, r in enumerate(reads))


def test_threads_budget_and_file_form_change_nothing(monkeypatch, tmp_path, write):
    monkeypatch.setattr(tempfile, "tempdir", str(scratch := tmp_path / "scratch"))
    scratch.mkdir()
    rng = random.Random(4)
    reads = [bases for _ in range(40) for bases in dna.molecules(rng, 21)]
    expected = as_gfa(build(dna.fasta(reads), 21))
    monkeypatch.setattr(source, "_BLOCK_BYTES", 1000)
    monkeypatch.setattr("cutpaths.assembly.debruijn.builder._CHUNK_KMERS", 300)
    monkeypatch.setattr("cutpaths.assembly.debruijn.counting._LOAD_WORDS", 16)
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

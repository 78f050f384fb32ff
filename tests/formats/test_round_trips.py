"""A random graph reads back the same from every dialect; a damaged one never crashes a reader."""

import gzip
import random

import dialects
import pytest
from dna import read
from file_samples import arcs

import cutpaths

SAVED = [
    str.encode,
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: gzip.compress(text.rstrip("\n").encode()),
]
DAMAGE = ["", " ", "\t", *'",;:*-+<>#%{(0é', "\0", "-1", "1e999", "9" * 25, "nan", "L:+:", "\n"]


@pytest.mark.parametrize("seed", range(20))
def test_networks_read_back_the_same(seed):
    rng = random.Random(seed)
    for text, options, expected in dialects.networks(rng):
        assert arcs(read(rng.choice(SAVED)(text), **options)) == sorted(expected), text


@pytest.mark.parametrize("seed", range(20))
def test_assembly_graphs_read_back_the_same(seed):
    rng, contigs = random.Random(seed), set()
    for text, options, expected, bases in dialects.assemblies(rng):
        graph = read(rng.choice(SAVED)(text), **options)
        assert arcs(graph) == sorted(expected), text
        assert {node: graph.sequence(node) for node in graph.names} == bases
        contigs.add(tuple(cutpaths.contigs(graph).lengths))
    assert len(contigs) == 1


def damaged(rng, text):
    lines = text.split("\n")
    row = rng.choice([0, 1, rng.randrange(len(lines)), rng.randrange(len(lines))])
    line, place = lines[row], rng.randint(0, len(lines[row]))
    spliced = line[:place] + rng.choice(DAMAGE) + line[place + rng.choice([0, 1, 3, 999]) :]
    lines[row] = rng.choice([spliced, spliced, spliced, rng.choice(DAMAGE), rng.choice(lines)])
    return "\n".join(lines[: rng.choice([row + 1, None, None, None])])


@pytest.mark.parametrize("seed", range(10))
def test_a_damaged_line_gives_a_graph_or_a_format_error(seed):
    rng, outcomes = random.Random(seed), set()
    for text, options, *_ in [*dialects.networks(rng), *dialects.assemblies(rng)]:
        for _ in range(8):
            try:
                graph = read(damaged(rng, text), **options, cut_bad_links=rng.random() < 0.5)
                outcomes.add(isinstance(graph, cutpaths.Graph))
            except cutpaths.FormatError:
                outcomes.add("refused")
    assert outcomes == {True, "refused"}

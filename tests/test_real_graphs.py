"""Known figures of real graphs."""

import pytest
from graphs import as_set

import cutpaths


def figures(graph, kind):
    found = cutpaths.contigs(graph, kind)
    return len(found), found.lengths.sum(), round(found.e_size)


def test_the_example(example):
    graph = cutpaths.read_graph(example)
    assert figures(graph, "unitigs")[2] == 27_536
    assert figures(graph, "multi-safe") == (1_238, 4_687_491, 27_760)
    assert figures(graph, "safe") == (1_217, 4_735_173, 28_736)


@pytest.mark.parametrize(
    ("name", "multi_safe", "safe"),
    [
        ("data/kleb.unitigs.fa.gz", (962, 5_747_512, 47_052), (945, 5_773_956, 47_132)),
        ("data/aureus5.unitigs.fa.gz", (60_318, 12_614_517, 627), (60_305, 12_618_955, 628)),
        ("data/g27_spades.gfa.gz", (123, 1_679_990, 65_610), (114, 1_694_972, 67_084)),
        ("samples/spades_k25.gfa.gz", (183, 248_544, 8_956), (182, 248_527, 8_959)),
        ("samples/spades_k25.fastg.gz", (183, 248_544, 8_956), (182, 248_527, 8_959)),
        ("samples/mbg_organelles.gfa.gz", (16, 3_113_984, 590_476), (16, 4_455_298, 788_624)),
    ],
)
def test_contigs(reference, name, multi_safe, safe):
    graph = cutpaths.read_graph(reference(name))
    assert (figures(graph, "multi-safe"), figures(graph, "safe")) == (multi_safe, safe)


@pytest.mark.parametrize(
    ("name", "safe", "multi_safe"),
    [
        ("ecoli", (2_434, 9_910), (2_476, 9_900)),
        ("ecoli_k16", (17_592, 33_114), (17_613, 33_083)),
        ("ecoli_k15", (52_378, 87_909), (52_398, 87_894)),
        ("aureus5", (120_610, 420_646), (120_636, 420_572)),
        ("mix", (552_000, 2_036_682), (552_210, 2_036_410)),
    ],
)
def test_arc_lists(reference, name, safe, multi_safe):
    graph = cutpaths.read_graph(reference(f"data/{name}.arcs.xz"))
    for function, expected in (
        (cutpaths.maximal_safe_walks, safe),
        (cutpaths.maximal_multi_safe_walks, multi_safe),
    ):
        walks = function(graph, "arcs")
        assert (len(walks), (walks.arcs >= 0).sum()) == expected
        if name == "ecoli":
            assert as_set(function(graph, "arcs", "remainder")) == as_set(walks)


def test_roads(reference):
    graph = cutpaths.read_graph(reference("samples/rome99.gr.gz"))
    arcs = cutpaths.maximal_cut_paths(graph).lengths - 1
    assert (graph.node_count, graph.arc_count, len(cutpaths.cut_arcs(graph))) == (
        3_353,
        8_870,
        1_466,
    )
    assert (len(arcs), arcs.sum(), arcs.max()) == (1_086, 1_475, 4)


@pytest.mark.parametrize(
    ("name", "segments", "links"),
    [
        ("spades_k25.fastg", 336, 452),
        ("spades_k25.gfa", 336, 452),
        ("spades_jumps.gfa", 6, 6),
        ("unicycler_empty_segments.gfa", 44, 57),
        ("flye_paths.gfa", 3, 2),
        ("hifiasm_r_utg.gfa", 3, 0),
        ("miniasm.gfa", 1, 0),
        ("mbg_organelles.gfa", 22, 26),
        ("verkko_noseq.gfa", 89, 120),
        ("canu_cigars.gfa", 207, 10),
        ("megahit_k21.fastg", 1, 1),
        ("gfaviz.gfa2", 61, 82),
    ],
)
def test_assemblers_files(reference, name, segments, links):
    graph = cutpaths.read_graph(reference(f"samples/{name}.gz"))
    assert (len(graph.segments), graph.link_count) == (segments, links)


def test_matrix(reference):
    graph = cutpaths.read_graph(reference("samples/Ragusa16.mtx.gz"))
    assert (graph.node_count, graph.arc_count) == (24, 81)


def test_audit_of_spades(reference):
    graph = cutpaths.read_graph(reference("data/g27_spades.gfa.gz"))
    for paths in (None, reference("data/g27_spades.paths.gz")):
        result = cutpaths.audit(graph, paths)
        assert (result.safe.sum(), len(result)) == (44, 66)

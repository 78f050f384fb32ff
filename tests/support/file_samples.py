"""Inputs and helpers that several test files share."""

from dna import gfa, read, reverse

import cutpaths

A, B = "TTGACCATGGCTAAGCTTCGGATCA", "CCATGGCTAAGCTTCGGATCAGGT"  # they overlap by 21
JOINED = A + "GGT"
SEGMENTS = f"S é {A}; S b {B}"
GFA = gfa(f"H VN:Z:1.0; {SEGMENTS}; L é + b + 21M; P p é+,b+ *")
UNITIGS = f">0 LN:i:25 KC:i:8 L:+:1:+ \n{A}\n>1 LN:i:24  L:-:0:-\n{B[:9]}\n{B[9:]}\n"
FASTG = "".join(
    f">{header};\n{bases}\n"
    for header, bases in [
        ("EDGE_1_length_25_cov_2.5:EDGE_2_length_24_cov_1", A),
        ("EDGE_1_length_25_cov_2.5'", reverse(A)),
        ("EDGE_2_length_24_cov_1", B),
        ("EDGE_2_length_24_cov_1':EDGE_1_length_25_cov_2.5'", reverse(B)),
    ]
)
GFA2 = gfa(f"S a 25 {A}; S b 24 {B}; E * b+ a+ 0 21 4 25$ *; E * a+ b+ 3 5 3 5 2M; G g a+ b- 9 *")
EDGES = "é b\nb c\nc é\n"
DIMACS = "c roads\np sp 3 2\na 1 2 7\nc more\na 1 2 7\n"
MATRIX = "%%MatrixMarket matrix coordinate pattern symmetric\n% note\n3 3 2\n2 1\n3 3\n"
GRAPHML = """<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<graph edgedefault="directed"><edge source="a" target="b&amp;"/><node id="a"/><node id="b&amp;"/>
<node id="c"/><edge source="a" target="c" directed="false"/></graph></graphml>"""
EVERY_FORMAT = [GFA, UNITIGS, FASTG, GFA2, EDGES, DIMACS, MATRIX, GRAPHML]


def arcs(graph):
    return sorted(
        (graph.names[t], graph.names[h]) for t, h in zip(graph.tails, graph.heads, strict=True)
    )


def spelled(text, **options):
    return [contig.sequence for contig in cutpaths.contigs(read(text, **options))]

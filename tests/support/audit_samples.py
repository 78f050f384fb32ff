"""Inputs and helpers that several test files share."""

from dna import gfa

# a and b lead into the repeat r, which leads to c and d.
CROSS = (
    gfa(
        "S a TTAC; S b GGAC; S r ACGGT; S c GTAA; S d GTCCC; "
        "L a + r + 2M; L b + r + 2M; L r + c + 2M; L r + d + 2M; "
        "P whole a+,r+ *; P chosen a+,r+,c+ *"
    )
    + "P\tscaffold\ta+;b+,c+\t*\nW\ts\t1\tchr\t0\t8\t<d<r\n"
)
ODD = ["<script>alert(1)</script>", 'a"b', "x\\N&amp;", "=1+1"]
ODD_GFA = gfa(
    "S 0 TTAC; S 1 GGAC; S 2 ACGT; S 3 CC; L 0 + 2 + 2M; L 1 + 2 + 2M; "
    "L 2 + 3 + 0M; L 2 + 0 + 0M; P 0p 1+,2+,0+ *"
)
ODD_GFA = "".join(
    ODD[int(c)] if c in "0123" and after != "M" else c
    for c, after in zip(ODD_GFA, ODD_GFA[1:] + " ", strict=True)
)

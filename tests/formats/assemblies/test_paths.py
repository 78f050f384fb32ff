"""Files of paths."""

import pytest
from audit_samples import CROSS
from dna import gfa, read

import cutpaths


@pytest.mark.parametrize(
    "text",
    [
        "p\na+,r+;\nr+,c+\np'\nc-,r-;\nr-,a-\n",
        "p\t9\t0\t9\t+\t>a>r[N10N]>r>c\t9\t0\t9\t9\t9\t60\nlost\t9\t*\t*\t*\t*\t*\t*\t*\t*\t*\t0\n",
        "P\tp\ta+,r+;r+,c+\t*\n",
        "name\tpath\tassignment\np\ta+,r+,[N7N:tangle],r+,c+\tMAT\n",
        '"name"\t "path"\n"p" \t"a+,r+;r+,c+"\n',
        "p\t>a>r[N7N]>r>c\n",
        "p\t0,9\t7,16\t0,0\t5,4\t16\ta+,r+;r+,c+;\t4,3;5,2\tTTACGGT\n",
        gfa("G g r+ r+ 5 *; E e a+ r+ 2 4$ 0 2 *; E f c- r- 0 2 3 5$ *")
        + "O\tp\te+ g+\nO\tp\tr+ f-\n",
    ],
)
def test_files_of_paths(write, text):
    (path,) = cutpaths.audit(read(CROSS), write(text))
    assert [piece.walk for piece in path.pieces] == [("a+", "r+"), ("r+", "c+")]
    assert (path.name, path.breaks[0].cause) == ("p", "gap")


def test_bad_paths(run, write):
    assert (
        "paths, line 2: a path names segment 'x'"
        in run("audit", write(CROSS), write("p\na+,x+\n", "paths"), code=1).err
    )
    assert "no P or W lines" in run("audit", write(gfa("S a AC")), code=1).err
    assert "SPAligner" in run("audit", write(CROSS), write("a\tb\tc\n", "paths"), code=1).err


def audited(write, graph, paths=None):
    result = cutpaths.audit(read(graph), paths and write(paths))
    return [(path.name, path.length, path.safe) for path in result], " ".join(result.notes)


def alignment(name, path, length, start=0):
    return f"{name}\t9\t0\t9\t+\t{path}\t{length}\t{start}\t{length}\t9\t9\t60\n"


def test_flye_table(write):
    graph = gfa("S edge_1 AAC; S edge_2 GG; L edge_1 + edge_2 - 0M")
    table = "#seq_name\tcirc.\tgraph_path\nx\tN\t*,1,-2,*\ny\tN\t1,??,-2\nz\tY\t1\n"
    assert audited(write, graph, table)[0] == [("x", 5, True), ("y", 5, False), ("z", 3, False)]


def test_stable_coordinates(write):
    graph = gfa(
        "S u AAC SN:Z:c SO:i:0; S v GG SN:Z:c SO:i:3; S w TCTC SN:Z:c SO:i:5; "
        "S x T SN:Z:d SO:i:8; L u + v + 0M; L v + w + 0M; L u + x + 0M; L x + w + 0M"
    )
    paths = alignment("p", "<c:5-9<d:8-9<c:0-3", 8) + alignment("q", "c", 9, start=4)
    assert audited(write, graph, paths) == ([("p", 8, True), ("q", 6, True)], "")
    with pytest.raises(cutpaths.FormatError, match="do not cover"):
        audited(write, graph, alignment("p", ">d:0-9", 9))
    with pytest.raises(cutpaths.FormatError, match="minigraph --vc"):
        audited(write, CROSS, alignment("p", ">c:0-3", 3))


def test_groups_of_groups(write):
    graph = gfa("S a 3 AAC; S b 2 GG; E * a+ b+ 3$ 3$ 0 0 *") + "O\tp\tb- q-\nO\tq\ta+\n"
    assert audited(write, graph)[0] == [("p", 5, True), ("q", 3, True)]
    with pytest.raises(cutpaths.FormatError, match="contains itself"):
        audited(write, graph + "O\tq\tp+\n")


def test_what_alignments_say_is_checked(write):
    paths = [("p", ">a>r", 7), ("p", ">b>r", 70), ("p.2", "a", 4), ("lost", "*", 0)]
    rows, notes = audited(write, CROSS, "".join(alignment(*path) for path in paths))
    assert [row[0] for row in rows] == ["p", "p.3", "p.2"]
    assert "1 unmapped line" in notes
    assert "'p' says 70 and has 7" in notes


def test_a_path_is_spelled_with_its_own_overlaps(run, write):
    graph = write(gfa("S a GCACA; S b ACATT; L a + b + 1M; P p a+,b+ 3M; P vg a+,b+ 5M,5M"))
    outcome = run("audit", graph, "-o", "table", "--fasta", "-")
    assert [bases for _, bases in outcome.records] == ["GCACATT", "GCACACATT"]
    assert "differs from the link's" in outcome.err


def test_a_circular_path_must_be_forced_to_close(run, write):
    graph = "S o CATTCA; S r GGT; S x AC; S in AA; S out CC; L o + o + 2M; "
    graph += "L in + r + 0M; L r + x + 0M; L x + r + 0M; L r + out + 0M"
    for number, steps in enumerate(["o+", "in+", "r+,x+", "x+,r+"]):
        graph += f"; P p{number} {steps} * TP:Z:circular"
    outcome = run("audit", write(gfa(graph)))
    assert outcome.out.splitlines()[1:] == [
        "p0\t4\tyes\t1\t4\t0-4\t.",
        "p1\t2\tno\t1\t2\t0-2\t2-2 no link between in+ and in+",
        "p2\t5\tno\t1\t5\t0-5\t5-5 after r+, x+ competes with out+",
        "p3\t5\tno\t1\t5\t0-5\t5-5 after r+, x+ competes with out+",
    ]
    assert "1 of 4 paths is multi-safe" in outcome.err

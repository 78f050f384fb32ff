"""``cutpaths walks``."""


def test_walks(run, write):
    path = write("a b\nb c\nc a\na c\nc a\n")
    outcome = run("walks", path, "--kind", "cut-paths")
    assert sorted(outcome.out.splitlines()) == ["a\tb", "b\tc"]
    assert "kept 1 repeated arc" in outcome.err
    assert (
        run("walks", path, "--merge-repeats", "--arc-numbers").out == "c\t2\ta\t0\tb\t1\tc\t2\ta\n"
    )
    assert run("walks", path, "--kind", "cut-arcs", "-q").err == ""
    ring = write("a b\nb a\n")
    assert (run("walks", ring).out, run("walks", ring, "--cover", "arcs").out) == (
        "a\tb\n",
        "a\tb\ta\n",
    )


def test_components_are_counted_alike_whether_or_not_they_are_strong(run, write):
    rings = "a b\nb a\nc d\nd c\ne e\n"
    for kind in ("multi-safe", "cut-arcs"):
        assert "3 components" in run("walks", write(rings), "--kind", kind).err
        assert "2 components" in run("walks", write(rings + "b c\n"), "--kind", kind).err

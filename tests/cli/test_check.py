"""``cutpaths check``."""

import json

from command_samples import GRAPH


def test_check(run, write):
    path = write("a b\nb a\nb c\nc b\nc d\nd c\n")
    answer = json.loads(run("check", path, "b", "c", "--json", "--counterexample").out)
    assert [answer[key] for key in ("cut_path", "safe", "multi_safe")] == [True, True, False]
    assert answer["remainder_structure"] == {
        "source": ["c", "d"],
        "inner": [],
        "sink": ["a", "b"],
        "path": [],
    }
    assert sorted(sorted(set(route["nodes"])) for route in answer["avoiding_cover"]) == [
        ["a", "b"],
        ["c", "d"],
    ]
    assert "Detour: a b c b c d" in run("check", path, *"abcd").out
    assert "Multi-safe: yes" in run("check", path, "a").out
    assert "step 2 of the walk, from 'b' to 'd'" in run("check", path, *"abd", code=1).err
    for walk in (["r-", "a-"], ["<r<a"], ["r-,a-"]):
        assert "through node a- contains it" in run("check", write(GRAPH), *walk).out
    assert "needs a strand" in run("check", write(GRAPH), "a", "r", code=1).err

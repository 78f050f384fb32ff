"""What a release offered and wrote stays usable."""

import json
from pathlib import Path

import pytest
import surface

import cutpaths

RELEASE = Path(__file__).parent / "releases/0.1.0"
RELEASED = json.loads((RELEASE / "surface.json").read_text())


def test_every_public_name_is_documented():
    manual = (Path(__file__).parent.parent / "docs/python.md").read_text()
    for name in cutpaths.__all__:
        assert getattr(cutpaths, name).__doc__
        assert f"`{name}" in manual


def test_released_names_keep_their_arguments():
    today = surface.names()
    for name, released in RELEASED.items():
        if " " not in name:
            assert today[name][: len(released)] == released, name
            assert all(" = " in added for added in today[name][len(released) :]), name


@pytest.mark.parametrize("command", ["contigs", "walks", "check", "audit", "build"])
def test_released_flags_keep_their_defaults_and_choices(command):
    today = surface.flags(command)
    released = {flag: row for flag, row in RELEASED.items() if flag.startswith(command + " ")}
    assert released
    for flag, (form, *choices) in released.items():
        assert today[flag][0] == form, flag
        assert set(choices) <= set(today[flag]), flag


def test_a_stored_graph_and_its_ends_give_the_stored_contigs(run):
    graph = RELEASE / "graph.gfa"
    assert "me:Z:" in graph.read_text()
    assert run("contigs", graph).out == (RELEASE / "contigs.fa").read_text()
    ended = run("contigs", graph, "--ends", RELEASE / "ends.txt").out
    assert ended == (RELEASE / "ended.fa").read_text() != (RELEASE / "contigs.fa").read_text()
    assert run("contigs", RELEASE / "paths.gfa", "-o", "/dev/null", "--gfa", "-").out == (
        (RELEASE / "paths.gfa").read_text()
    )


@pytest.mark.parametrize(
    ("stored", "arguments"),
    [
        ("summary.json", ["contigs", "-o", "/dev/null", "--summary", "-"]),
        ("audit.json", ["audit", "--json"]),
        ("check.json", ["check", "1+", "--json"]),
    ],
)
def test_json_keeps_every_stored_key_and_value(run, stored, arguments):
    today = json.loads(run(arguments[0], RELEASE / "paths.gfa", *arguments[1:]).out)
    released = json.loads((RELEASE / stored).read_text())
    assert {key: today[key] for key in released} == released


def test_an_audit_without_reads_gains_no_key(run):
    stored = (RELEASE / "audit.json").read_text()
    assert run("audit", RELEASE / "paths.gfa", "--json").out == stored

"""Pages and colour tables."""

import csv
from html.parser import HTMLParser
from pathlib import Path

import pytest
from audit_samples import ODD, ODD_GFA


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(Path(path).read_text())

    def handle_starttag(self, tag, attributes):
        self.tags |= {tag, *(name for name, _ in attributes)}

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("command", ["contigs", "audit"])
def test_names_stay_text_in_pages_and_tables(run, write, command):
    run(command, write(ODD_GFA, "<b>.gfa"), "--report", "r.html", "--colours", "c.csv")
    page = Page("r.html")
    assert not page.tags & {"script", "src", "href", "link"}
    assert all(text in page.text for text in (ODD[0], "<b>.gfa", "unitigs", "E-size"))
    names = [row[0] for row in csv.reader(Path("c.csv").read_text().splitlines())]
    assert names == ["Name", *ODD[:3], "'=1+1"]


def test_pages_stay_small(run, write):
    path = write("".join(f"S\t{n}\tACGT\nP\tp{n}\t{n}+;{n}-\t*\n" for n in range(20_000)))
    for command in ("contigs", "audit"):
        run(command, path, "--report", "r.html")
        assert 2_000 < Path("r.html").stat().st_size < 150_000

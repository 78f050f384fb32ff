"""What a release offered and wrote stays usable."""

from pathlib import Path

import cutpaths


def test_every_public_name_is_documented():
    manual = (Path(__file__).parent.parent / "docs/python.md").read_text()
    for name in cutpaths.__all__:
        assert getattr(cutpaths, name).__doc__
        assert f"`{name}" in manual

"""``python -m cutpaths``."""

from cutpaths.cli import run

if __name__ == "__main__":
    run()

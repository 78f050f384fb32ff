"""The types of the choices in `cutpaths.base.choices`."""

from typing import Literal

Kind = Literal["multi-safe", "safe", "simple", "unitigs"]
Cover = Literal["nodes", "arcs"]
Method = Literal["index", "remainder"]

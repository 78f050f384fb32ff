"""Long steps announce themselves here. The command shows them; the library is silent."""

from __future__ import annotations

from collections.abc import Callable

listeners: list[Callable[[str], None]] = []


def stage(description: str) -> None:
    """Say what the program is doing now."""
    for listener in listeners:
        listener(description)

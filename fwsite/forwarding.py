"""Keeps a released name working after it has moved."""

from collections.abc import Callable, Mapping
from pkgutil import resolve_name
from typing import Any


def forward(module: str, moved: Mapping[str, str]) -> Callable[[str], Any]:
    """Return a `__getattr__` for the module. `moved` gives each name's home as "module:name"."""

    def look_up(name: str) -> Any:
        if name not in moved:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return resolve_name(moved[name])

    return look_up

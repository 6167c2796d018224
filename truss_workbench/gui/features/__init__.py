"""A module for each capability, found by its file. It may have `COMMANDS` by name, and `PANELS` by kind."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any


def gathered(name: str) -> dict[str, Any]:
    """The dictionaries of this name in all the modules, as one."""
    modules = [import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__)]
    return {key: value for module in modules for key, value in getattr(module, name, {}).items()}

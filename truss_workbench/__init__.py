"""Structural analysis of trusses by the stiffness method.

Public are the names in `__all__` and `truss_workbench.freecad`. Every other module is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api.frames import foundation as foundation
    from .api.frames import secondary as secondary
    from .api.models import convert as convert
    from .api.models import generate as generate
    from .api.models import read as read
    from .api.models import template as template
    from .api.models import write as write
    from .api.reports import report as report
    from .api.statics import solve as solve
    from .model.errors import InputError as InputError
    from .model.errors import UnstableError as UnstableError
    from .model.tables import Model as Model

__version__ = "0.1.0"
_NAMES_BY_MODULE = {
    "model.errors": ("InputError", "UnstableError"),
    "model.tables": ("Model",),
    "api.models": ("read", "write", "convert", "generate", "template"),
    "api.statics": ("solve",),
    "api.frames": ("secondary", "foundation"),
    "api.reports": ("report",),
    "api.traffic": ("influence", "span", "combine"),
    "api.checks": ("check",),
    "api.sizing": ("capacity", "size", "compare", "loss"),
    "api.explaining": ("explain",),
    "api.nonlinear": ("path",),
    "api.stability": ("buckling", "modes", "collapse"),
}
__all__ = [name for names in _NAMES_BY_MODULE.values() for name in names]


def __getattr__(name: str) -> Any:
    # Loaded on first use: FreeCAD imports this package at every start.
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

"""One undo step."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD

_open: set[str] = set()


@contextmanager
def undo_step(document: Any, name: str) -> Iterator[None]:
    """Recomputes on the way out. An error leaves the document as it was. A step within a step is part of it."""
    if document.Name in _open:
        yield
        return
    undo_mode, document.UndoMode = document.UndoMode, 1  # it is off in FreeCADCmd, and aborting needs it
    _open.add(document.Name)
    FreeCAD.setActiveTransaction(name, True)  # or a running command would merge our steps into its own
    try:
        yield
        document.recompute()
    except BaseException:
        FreeCAD.closeActiveTransaction(True)
        raise
    else:
        FreeCAD.closeActiveTransaction()
    finally:
        _open.discard(document.Name)
        document.UndoMode = undo_mode

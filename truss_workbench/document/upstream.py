"""What a truss depends on at second hand: the sketch behind a link or an array, or the cell behind a load.

Their changes reach the truss only by a recompute, which FreeCAD leaves out in the Sketcher and after an undo.
"""

from .properties import DocumentObject, dependencies, is_container, is_sketch, kind_of, unsound


def upstream_of(truss: DocumentObject) -> set[DocumentObject]:
    """Our own objects, containers and sketches are read directly. Any other drawing is read as a shape."""
    found: set[DocumentObject] = set()
    users = list(truss.OutList)
    for user in users:
        if is_container(user):
            users += user.Group
        else:
            found.update(dependencies(user), [] if kind_of(user) or is_sketch(user) else [user])
    return found


def waiting(truss: DocumentObject) -> list[DocumentObject]:
    """Those that have changed since the last recompute."""
    return sorted((obj for obj in upstream_of(truss) if "Touched" in obj.State), key=lambda obj: obj.FullName)


def is_behind(truss: DocumentObject) -> bool:
    """Whether it waits for a recompute, rather than for something that failed in the last one to be mended."""
    return bool(waiting(truss)) and not unsound(truss)


def catch_up(truss: DocumentObject, store: bool = True) -> None:
    """Recompute what it depends on, only if that must be, since a large sketch takes seconds. Then the truss itself."""
    if waiting(truss):
        truss.Document.recompute(truss.OutList)
    if store:
        truss.Proxy.execute(truss)

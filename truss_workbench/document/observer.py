"""Changes that FreeCAD's dependency graph does not pass on to a truss."""

from functools import cache
from typing import Any

import FreeCAD

from .properties import DocumentObject, trusses_in


class _Observer:
    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        """A Part or Body that moves takes its sketches along, without touching them."""
        is_container = name == "Placement" and obj.hasExtension("App::GeoFeatureGroupExtension")
        if is_container and not (obj.Document.Restoring or obj.Document.Transacting):
            inside = set(obj.OutListRecursive)
            for truss in trusses_in(obj.Document):
                if inside.intersection(truss.Sources):
                    truss.touch()

    def slotUndoDocument(self, document: Any) -> None:
        """An undo step need not hold the recompute that followed its edit, and undoing runs none."""
        for truss in trusses_in(document):
            if getattr(truss, "Proxy", None):
                truss.Proxy.execute(truss)
                if truss.Result and truss.Result.Sheet:
                    truss.Result.Sheet.recompute()

    slotRedoDocument = slotUndoDocument

    def slotRecomputedDocument(self, document: Any) -> None:
        """FreeCAD skips a truss whose sketch or spreadsheet has failed, which would leave its result looking fresh."""
        for truss in trusses_in(document):
            fresh = [obj for obj in (truss.Result, *getattr(truss, "Studies", ())) if obj and not obj.Stale]
            if not fresh or all(obj.isValid() for obj in (truss, *truss.OutListRecursive)):
                continue
            for obj in fresh:
                obj.Stale = True
            if truss.Result in fresh:
                from .results import tell_readers

                tell_readers(truss.Result)
                if truss.Result.Sheet:
                    truss.Result.Sheet.recompute()


@cache
def start() -> None:
    FreeCAD.addDocumentObserver(_Observer())

"""A command, as FreeCAD wants it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

from . import actions
from .resources import icon_path
from .selection import active_truss

Group = Literal["draw", "assign", "load", "traffic", "explain", "analyse", "design", "share"]  # as the work goes


@dataclass
class Command:
    text: str
    icon: str
    tip: str
    run: Callable[[], object]
    needs: Callable[[], object] = active_truss
    group: Group = "analyse"  # where a feature's command stands in the toolbar and the menu

    def GetResources(self) -> dict[str, str]:
        return {
            "MenuText": self.text,
            "ToolTip": self.tip,
            "Pixmap": icon_path(self.icon),
            "CmdType": "ForEdit NoTransaction",
        }

    def IsActive(self) -> bool:
        return bool(self.needs())

    def Activated(self) -> None:
        self.run()


def always() -> bool:
    return True


def panel(kind: str) -> Callable[[], None]:
    return partial(actions.open_panel, kind)

"""Run a Python script in FreeCAD's real window, with this workbench loaded and the user's settings left alone."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SCREEN = (1600, 1000)

# FreeCAD opens a macro named on its command line. A normal exit would ask about unsaved documents.
_MACRO = """
def start(job):
    import faulthandler, os, sys, traceback
    import FreeCADGui
    sys.stdout = open(1, "w", 1, "utf-8", closefd=False)
    sys.argv, status = job["argv"], 1
    faulthandler.enable(2)
    faulthandler.dump_traceback_later(job["seconds"], exit=True, file=2)
    try:
        os.chdir(job["folder"])
        FreeCADGui.getMainWindow().setGeometry(0, 0, *job["screen"])
        with open(sys.argv[0], encoding="utf-8") as file:  # runpy would take __main__ away from FreeCAD
            exec(compile(file.read(), file.name, "exec"), dict(__name__="__main__", __file__=file.name))
        status = 0
    except SystemExit as stop:
        status = int(stop.code or 0)
    except BaseException:
        traceback.print_exc(file=sys.stdout)
    sys.stdout.flush()
    with open(job["status"], "w") as file:
        file.write(str(status))
    os._exit(status)

import json
from PySide import QtCore
QtCore.QTimer.singleShot(0, lambda: start(json.loads({job!r})))
"""
_SWITCHES = {
    "Mod/Start": {"FirstStart2024": 0},
    "Dialog": {"DontUseNativeDialog": 1},
    "View": {"UseNavigationAnimations": 0},
    "NotificationArea": {"NotificationAreaEnabled": 0},
    "OutputWindow": {"RedirectPythonOutput": 0, "checkShowReportViewOnError": 0},
}


def has_screen() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _settings() -> str:
    def group(path: str, content: str) -> str:
        for name in reversed(path.split("/")):
            content = f'<FCParamGroup Name="{name}">{content}</FCParamGroup>'
        return content

    groups = (
        group(path, "".join(f'<FCBool Name="{name}" Value="{value}"/>' for name, value in switches.items()))
        for path, switches in _SWITCHES.items()
    )
    return f'<?xml version="1.0"?><FCParameters>{group("Root/BaseApp/Preferences", "".join(groups))}</FCParameters>'


def run_in_window(
    freecad: Sequence[str],
    script: Path,
    arguments: Sequence[str] = (),
    seconds: int = 900,
    user_data: Path | None = None,
    variables: Mapping[str, str] | None = None,
) -> int:
    """Returns the script's exit status; 1 if FreeCAD ends before it does. On Linux the screen is a virtual one.

    With `user_data`, FreeCAD has the add-ons of that folder's Mod in place of this checkout.
    """
    with tempfile.TemporaryDirectory() as folder:
        home, status = Path(folder), Path(folder, "status")
        job = {
            "argv": [str(script.resolve()), *arguments],
            "folder": str(Path.cwd()),
            "status": str(status),
            "screen": SCREEN,
            "seconds": seconds,
        }
        (home / "start.FCMacro").write_text(_MACRO.format(job=json.dumps(job)), encoding="utf-8")
        (home / "user.cfg").write_text(_settings(), encoding="utf-8")
        command = [
            *freecad,
            *(() if user_data else ("--module-path", str(ROOT))),
            "--user-cfg",
            str(home / "user.cfg"),
            str(home / "start.FCMacro"),
        ]
        environment = {
            name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "WAYLAND_DISPLAY")
        }
        environment |= dict.fromkeys(("FREECAD_USER_HOME", "FREECAD_USER_TEMP"), folder)
        if sys.platform == "linux":
            command = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 {}x{}x24".format(*SCREEN), *command]
            environment |= {"QT_QPA_PLATFORM": "xcb", "LIBGL_ALWAYS_SOFTWARE": "1", "LC_ALL": "C.UTF-8"}
            environment |= dict.fromkeys(("XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"), folder)
        environment |= {"FREECAD_USER_DATA": str(user_data or folder), **(variables or {})}
        subprocess.call(command, env=environment, stdin=subprocess.DEVNULL)
        return int(status.read_text()) if status.exists() else 1

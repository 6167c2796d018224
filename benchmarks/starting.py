"""What the add-on adds to FreeCAD's start: `python scripts/dev.py run python -m benchmarks.starting`.

FreeCAD starts without it, and then does what it does for an add-on: read package.xml, and run Init.py and InitGui.py.
"""

import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STARTS = 5


def in_freecad(record: Path) -> None:
    import FreeCAD

    started, before = time.process_time(), time.thread_time()
    sys.path.insert(0, str(ROOT))
    FreeCAD.Metadata(str(ROOT / "package.xml"))
    for name in ("Init.py", "InitGui.py"):
        exec(compile((ROOT / name).read_text(encoding="utf-8"), name, "exec"), {})
    record.write_text(f"{time.thread_time() - before} {started}", encoding="utf-8")


def main() -> None:
    from scripts.window import run_in_window

    freecad, times = str(shutil.which("freecad", path=Path(sys.executable).parent)), []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(STARTS):
            run_in_window([freecad], Path(__file__), [str(record := Path(folder, "times"))], user_data=Path(folder))
            times.append(tuple(map(float, record.read_text(encoding="utf-8").split())))
    ours, whole = map(statistics.median, zip(*times, strict=True))
    print(f"{1e3 * ours:.1f} ms of CPU time, {ours / whole:.1%} of FreeCAD's own {whole:.2f} s (medians of {STARTS})")


if __name__ == "__main__":
    in_freecad(Path(sys.argv[1])) if sys.argv[1:] else main()

"""Where the icons, examples and translations are: inside the package in a wheel, and beside it in the add-on."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_ROOT = _PACKAGE if (_PACKAGE / "icons").is_dir() else _PACKAGE.parent
ICONS, EXAMPLES, TRANSLATIONS = _ROOT / "icons", _ROOT / "examples", _ROOT / "translations"


def icon_path(name: str) -> str:
    return str(ICONS / f"{name}.svg")

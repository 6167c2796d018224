"""Qt's translation. All our strings are in one context, and `scripts/translations.py` collects them."""

from typing import Any

from PySide import QtCore, QtWidgets

CONTEXT = "Truss"
_TEXTS = {
    QtWidgets.QWidget: ("windowTitle", "toolTip"),
    QtWidgets.QLabel: ("text",),
    QtWidgets.QAbstractButton: ("text",),
    QtWidgets.QLineEdit: ("placeholderText",),
    QtWidgets.QAbstractSpinBox: ("specialValueText",),
    QtWidgets.QGroupBox: ("title",),
}


def tr(text: str) -> str:
    return str(QtCore.QCoreApplication.translate(CONTEXT, text)) if text else text


def translated(root: Any) -> Any:
    """The widget, with the captions in it translated. What is typed or chosen is data, and stays as it is."""
    for widget in (root, *root.findChildren(QtWidgets.QWidget)):
        for name in (name for kind, names in _TEXTS.items() if isinstance(widget, kind) for name in names):
            if (text := tr(widget.property(name))) != widget.property(name):
                widget.setProperty(name, text)
        if isinstance(widget, QtWidgets.QTabBar):
            for tab in range(widget.count()):
                widget.setTabText(tab, tr(widget.tabText(tab)))
    return root

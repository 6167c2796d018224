"""The code, with every factor and limit. They are kept in the model's `design`, where sizing and reports find them."""

from collections.abc import Mapping
from typing import Any

from ...design.codes import details_of
from ...design.settings import CODES, KEYS, defaults, settings_of, usual_code
from ...document.properties import DocumentObject
from ...document.state import store_tables
from ...document.transaction import undo_step
from ...model.schema import Kind
from ...present.numbers import figure
from ..fields import Form, QuantityField, plain_label
from ..selection import Picks
from .study import StudyPanel

_FLAGS = {
    "top_bracing": {"By the headroom": None, "Yes": True, "No: a pony truss": False},
    "cross_beams": {"No": None, "Yes": True},
}
_NO_DETAIL = "None: fatigue is not checked"
_FIRST = ("Structure", "U-frames of a pony truss")  # the groups that come first


class CodeCheckPanel(StudyPanel):
    def __init__(self, kind: str, truss: DocumentObject, obj: DocumentObject | None, chosen: Picks) -> None:
        super().__init__(kind, truss, obj, chosen)
        names = {name.casefold(): name for name in KEYS}
        design = {names.get(key.strip().casefold(), key): v for key, v in (self.model.source.design or {}).items()}
        self.note = design.get("note")
        self.fields.show_row(self.widgets["code"], False)
        self.keep.hide()  # a model has one design
        self.forms: dict[str, Form] = {}
        self.code = self._form("").add_choice("Code", "Code", CODES.values())
        self.code.setCurrentText(CODES.get(str(design.get("code")).strip().casefold(), CODES[usual_code(self.model)]))
        self.inputs = {
            name: self._input(name)
            for name in sorted(KEYS, key=lambda n: KEYS[n].group not in _FIRST)
            if name != "code"
        }
        self.body.addWidget(plain_label("An empty field takes the grey value."))
        self.body.addWidget(self.fields)
        self._follow_code()
        self._show(design)
        self.code.currentTextChanged.connect(lambda: self._follow_code())

    def _arrange(self) -> None:
        """No option depends on another."""

    def _form(self, group: str) -> Form:
        if group not in self.forms:
            form = self.forms[group] = Form(self.model.units)
            if group:
                self.body.addWidget(heading := plain_label(group))
                heading.setStyleSheet("font-weight: bold; margin-top: 6px")
            self.body.addWidget(form)
        return self.forms[group]

    def _input(self, name: str) -> Any:
        form, column = self._form(KEYS[name].group), KEYS[name].column
        if column.kind is Kind.NUMBER:
            return form.add_number(name, column.meaning, column.measure)
        return form.add_choice(column.meaning, name, _FLAGS.get(name, ()))

    @property
    def _code(self) -> str:
        return list(CODES)[self.code.currentIndex()]

    def _follow_code(self) -> None:
        usual, units, detail = defaults(self.model, self._code), self.model.units, self.inputs["detail"]
        for name, widget in self.inputs.items():
            self.forms[KEYS[name].group].show_row(widget, self._code in KEYS[name].codes)
            if isinstance(widget, QuantityField) and name in usual:
                widget.line.setPlaceholderText(
                    figure(usual[name] / units.shown_size(widget.measure)) if usual[name] else "none"
                )
        before = detail.currentText()
        detail.clear()
        detail.addItems([_NO_DETAIL, *details_of(self._code)])
        detail.setCurrentText(before)

    def _show(self, design: Mapping[str, Any]) -> None:
        for name, widget in self.inputs.items():
            if isinstance(widget, QuantityField):
                widget.set_value(design.get(name))
            elif name in _FLAGS and design.get(name) is not None:
                flag = settings_of(self.model)[name]
                widget.setCurrentIndex(next((n for n, v in enumerate(_FLAGS[name].values()) if v is flag), 0))
            elif design.get(name) is not None:
                widget.setCurrentText(str(design[name]).strip().upper().removesuffix(".0"))

    def _design(self) -> dict[str, Any]:
        design: dict[str, Any] = {"code": self._code, "note": self.note}
        for name, widget in self.inputs.items():
            if self._code not in KEYS[name].codes:
                continue
            if isinstance(widget, QuantityField):
                design[name] = widget.value()
            elif widget.currentIndex():
                design[name] = _FLAGS[name][widget.currentText()] if name in _FLAGS else widget.currentText()
        return {name: value for name, value in design.items() if value is not None}

    def commit(self) -> None:
        with undo_step(self.truss.Document, "Code check"):
            store_tables(self.truss, design=self._design())
            super().commit()

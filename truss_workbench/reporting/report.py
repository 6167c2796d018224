"""Writing a report."""

from collections.abc import Collection
from pathlib import Path

from ..analysis.statics import Statics
from ..files.atomic import replacing
from ..model import progress
from ..model.errors import InputError, listing, quoted
from .content import Chapter
from .first_page import assemble
from .html import report_html
from .pages import PAPERS
from .pdf import report_pdf
from .qt import load_qt
from .sections import all_sections
from .subject import Subject

_SECTIONS = all_sections()
SECTIONS: dict[str, str] = {key: section.title for key, section in _SECTIONS.items()}
_FIRST_PAGE = "summary"  # always there, and named alone for a report of one page


def write_report(
    statics: Statics, path: Path, *, sections: Collection[str] | None = None, paper: str = "A4", full: bool = False
) -> None:
    """A .pdf or .html file: the first page, then the `sections` (keys of SECTIONS; all by default).

    With `full`, a large model has every row and every result listed. A failure leaves an older file as it was.
    """
    suffix = path.suffix.casefold()
    if suffix not in (".pdf", ".html"):
        raise InputError(f"Cannot write {path}: the name of a report must end in .pdf or .html.")
    paper, keys = _paper(paper), _keys(sections)
    if suffix == ".pdf":
        load_qt()
    with replacing(path) as draft:
        progress.report("Preparing the report", 0)
        subject = Subject(statics, full)
        chapters = [
            Chapter(key, SECTIONS[key], list(_SECTIONS[key].blocks(subject)))
            for key in progress.steps("Preparing the report", keys)
        ]
        report = assemble(subject, chapters, [title for key, title in SECTIONS.items() if key not in keys])
        draft.write_bytes(report_pdf(report, paper) if suffix == ".pdf" else report_html(report, paper).encode())


def _paper(name: str) -> str:
    for known in PAPERS:
        if str(name).strip().casefold() == known.casefold():
            return known
    raise InputError(f"The paper is {quoted(name)}, but it must be {' or '.join(PAPERS)}.")


def _keys(sections: Collection[str] | None) -> list[str]:
    if sections is None:
        return list(SECTIONS)
    names = sections.split(",") if isinstance(sections, str) else sections
    chosen = {str(name).strip().casefold() for name in names}
    if unknown := sorted(chosen - {_FIRST_PAGE, *SECTIONS}):
        known = listing([_FIRST_PAGE, *SECTIONS], len(SECTIONS) + 1)
        raise InputError(f"A report has no section {listing([*map(quoted, unknown)])}. Its sections are {known}.")
    return [key for key in SECTIONS if key in chosen]

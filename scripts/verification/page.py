"""The text of the page."""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from .problem import CLOSED_FORM, CONSISTENCY, EXACT, PROGRAM, PUBLISHED, Problem, Row

PAGE = Path(__file__).parents[2] / "docs" / "verification.md"
_TOPICS = ("trusses", "beams", "traffic", "checks", "sizing", "hand", "nonlinear", "stability")
_INDEPENDENT = (PUBLISHED, CLOSED_FORM, PROGRAM)
_OPENING = """# Verification

`python scripts/dev.py run python -m scripts.verification` solves every problem here through the public Python
functions, and rewrites this page. The models are in [scripts/verification](../scripts/verification), and the tests hold
each value to its limit.

| kind | the expected value comes from | independent |
|---|---|---|
| published | A figure in print. The limit is one in its last digit or 0.5 %, unless the source is rougher | yes |
| closed form | A formula of mechanics or of a design code, worked out with none of the product's code | yes |
| other program | OpenSeesPy, run on the same tables | yes |
| self-consistency | Another route through this product. It finds slips, but not a mistake that both routes share | no |

The error is relative. Units are m and kN unless a row says otherwise.
"""
_CLOSING = """## Sources

Books, papers and standards are cited as these secondary sources give them. The originals were not consulted.

| mark | as given in |
|---|---|
| VM | The Ansys verification problem of that number, in github.com/ansys/pymapdl-examples |
| OS | `EXAMPLES/verification/EigenFrame.tcl` in github.com/OpenSees/OpenSees |
| DE | AISC's Design Examples, version 16, as transcribed on GitHub |
| CP | The AREMA module of civilpy 0.6.1 |
| SC | The EN 1993 column examples of steelcalculator.app |
| XC | Section tables and a Eurocode example in github.com/xcfem/xc |

## What this does not show

- No result is compared with a test on a real structure.
- The code checks are compared for single members. No published example of a whole bridge is reproduced, and AASHTO's
  resistances, bending with axial force, and fatigue are compared with no published figure.
- A reference shows that the theory is solved correctly. Whether that theory suits a structure is a matter of
  [its assumptions](method.md).
"""


def topics() -> dict[str, list[Problem]]:
    modules = [import_module(f"{__package__}.{name}") for name in _TOPICS]
    return {
        str(module.__doc__).removesuffix("."): [each for each in vars(module).values() if isinstance(each, Problem)]
        for module in modules
    }


def _line(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def _heading(*names: str) -> Iterator[str]:
    yield from (_line(*names), "|---" * len(names) + "|")


def _small(value: float) -> str:
    return f"{100 * value:.2g} %" if value >= 1e-4 else f"{value:.0e}".replace("e-0", "e-")


def _error(row: Row) -> str:
    """Round-off differs between machines, so it is not printed."""
    text = f"< {_small(EXACT)}" if row.error < EXACT else _small(row.error)
    return text if row.error <= row.limit else f"**{text}: fails**"


def _counts(found: dict[str, list[Problem]]) -> Iterator[str]:
    everything = [each for problems in found.values() for each in problems]
    independent = [each for each in everything if each.kind != CONSISTENCY]
    failing = sum(not each.holds for each in everything)
    outcome = f"**{failing} are outside their limits.**" if failing else "All are within their limits."
    yield (
        f"There are **{len(independent)} problems with an independent reference**, which compare"
        f" {sum(len(each.rows) for each in independent)} values, and {len(everything) - len(independent)} tests of"
        f" self-consistency. {outcome}\n"
    )
    yield from _heading("topic", *_INDEPENDENT, "independent in all", CONSISTENCY)
    for title, problems in (found | {"**All**": everything}).items():
        *apart, alone = (sum(each.kind == kind for each in problems) for kind in (*_INDEPENDENT, CONSISTENCY))
        yield _line(title, *apart, f"**{sum(apart)}**", alone)


def _table(problems: list[Problem]) -> Iterator[str]:
    yield from _heading("problem", "source", "quantity", "expected", "ours", "error", "limit")
    for each in problems:
        source = each.source if each.kind == CONSISTENCY else f"*{each.kind.capitalize()}:* {each.source}"
        for number, row in enumerate(each.rows):
            named = ("", "") if number else (each.title, source)
            yield _line(*named, row.quantity, f"{row.expected:.7g}", f"{row.ours:.7g}", _error(row), _small(row.limit))


def page_text() -> str:
    found = topics()
    lines = [_OPENING, "## Count\n", *_counts(found)]
    for title, problems in found.items():
        lines += [f"\n## {title}\n", *_table([each for each in problems if each.kind != CONSISTENCY])]
    alone = [each for problems in found.values() for each in problems if each.kind == CONSISTENCY]
    return "\n".join([*lines, "\n## Self-consistency\n", *_table(alone), "", _CLOSING])

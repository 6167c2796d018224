"""The options of a study in which one load grows while another stays."""

from ..present.options import Option

CASE = Option("case", "Load that grows", "result", hint="The load factor multiplies this case or combination")
HOLD = Option("hold", "Load that stays", "result", optional=True, hint="It acts unchanged, as dead load does")


def load_words(case: str, hold: str | None) -> str:
    return f"{case}, with {hold} held" if hold else case

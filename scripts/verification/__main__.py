"""Solve the reference problems and rewrite docs/verification.md. It exits with 1 if any is outside its limit.

python scripts/dev.py run python -m scripts.verification
"""

import sys

from .page import PAGE, page_text, topics

PAGE.write_text(page_text(), encoding="utf-8")
if failed := [each.title for problems in topics().values() for each in problems if not each.holds]:
    sys.exit("Outside their limits:\n" + "\n".join(failed))

"""A study's answer, as JSON or as text."""

import argparse
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from .output import warn, write_json

if TYPE_CHECKING:
    from ..present.study import Study


def answer(args: argparse.Namespace, result: Mapping[str, Any], study: Callable[[], "Study"]) -> None:
    if args.json is None:
        from .terminal import study_lines

        print("\n".join(study_lines(study())))
    else:
        write_json(result, args.json)
        warn(result)

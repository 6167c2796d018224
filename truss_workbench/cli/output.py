"""What the commands share: the model argument, JSON and warnings."""

import argparse
import json
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..model.errors import InputError

MODEL_HELP = "a model file (.truss.json), workbook (.xlsx), folder of CSV, document (.FCStd) or drawing (.dxf)"


def model_arguments(parser: argparse.ArgumentParser, json_help: str = "write JSON in place of tables") -> None:
    parser.add_argument("model", metavar="MODEL", help=MODEL_HELP)
    parser.add_argument("--json", metavar="FILE", help=f"{json_help}; - for standard output")


def guard_from_json(args: argparse.Namespace) -> None:
    """--json must overwrite neither the model nor the command's other output."""
    if not (target := getattr(args, "json", None)):
        return
    from ..api.models import would_overwrite

    for kept in filter(None, (getattr(args, name, None) for name in ("model", "output"))):
        if would_overwrite(kept, target) or os.path.realpath(kept) == os.path.realpath(target):
            raise InputError(f"The results would overwrite {kept}. Name another file for --json.")


def write_json(result: Mapping[str, Any], target: str) -> None:
    from ..files.atomic import write_text
    from ..present.results import as_json

    text = json.dumps(as_json(result), allow_nan=False) + "\n"
    if target == "-":
        sys.stdout.write(text)
    else:
        write_text(Path(target), text)


def warn(result: Mapping[str, Any]) -> None:
    for warning in result["warnings"]:
        complain(f"Warning: {warning['message']}")


def complain(message: object) -> None:
    from .terminal import printable

    print("\n".join(map(printable, str(message).split("\n"))), file=sys.stderr)

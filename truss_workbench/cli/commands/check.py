"""Check the members to a steel code"""

import argparse

from ...model.errors import InputError, quoted
from ..output import model_arguments, warn, write_json


def arguments(parser: argparse.ArgumentParser) -> None:
    model_arguments(parser)
    parser.add_argument("--code", help="en1993, aisc360 or aashto; by default that of the model's design")
    parser.add_argument(
        "--set",
        metavar="KEY=VALUE",
        action="append",
        default=[],
        help="override a key of the model's design, such as gamma_M1=1.1; it may be repeated",
    )


def _overrides(args: argparse.Namespace) -> dict[str, str]:
    if wrong := [typed for typed in args.set if "=" not in typed]:
        raise InputError(f"--set takes a key and its value, such as gamma_M1=1.1, not {quoted(wrong[0])}.")
    return dict(typed.split("=", 1) for typed in args.set) | ({"code": args.code} if args.code else {})


def run(args: argparse.Namespace) -> int:
    from ...api.checks import code_check_of

    check = code_check_of(args.model, _overrides(args))
    from ...present.check_result import check_result

    result = check_result(check)
    write_json(result, args.json or "-")
    warn(result)
    return 0 if check.passed else 1

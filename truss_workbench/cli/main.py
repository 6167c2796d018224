"""The `truss` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules

from .. import __version__
from ..model.errors import InputError, UnstableError
from . import commands
from .output import complain, guard_from_json

WRONG_INPUT, UNSTABLE = 2, 3


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "truss",
        description="Structural analysis of trusses.",
        epilog="Exit status: 0 solved, 1 a check did not pass, 2 the input is wrong, 3 the structure is unstable.",
    )
    parser.add_argument("--version", action="version", version=f"Truss Workbench {__version__}")
    parsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in sorted(found.name for found in iter_modules(commands.__path__)):
        command = import_module(f"{commands.__name__}.{name}")
        own = parsers.add_parser(name, help=command.__doc__, description=command.__doc__)
        command.arguments(own)
        own.set_defaults(run=command.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows console may lack a name's letters
    try:
        guard_from_json(args)
        status = args.run(args) or 0
        sys.stdout.flush()
        return status
    except (InputError, UnstableError) as error:
        complain(error)
        return WRONG_INPUT if isinstance(error, InputError) else UNSTABLE
    except BrokenPipeError:  # as in `truss solve | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0

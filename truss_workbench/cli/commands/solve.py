"""Displacements, member forces and reactions"""

import argparse

from ..output import model_arguments, warn, write_json


def arguments(parser: argparse.ArgumentParser) -> None:
    model_arguments(parser)
    parser.add_argument("--large", action="store_true", help="find the equilibrium in the deformed shape")


def run(args: argparse.Namespace) -> None:
    from ...api.statics import solve, statics_of
    from ..terminal import static_lines

    if args.json is None:
        print("\n".join(static_lines(statics_of(args.model, args.large))))
        return
    result = solve(args.model, large=args.large)
    write_json(result, args.json)
    warn(result)

"""The span as a beam: its shear and moment, a hand check of the chords, and its camber"""

import argparse

from ..output import model_arguments, warn, write_json


def arguments(parser: argparse.ArgumentParser) -> None:
    model_arguments(parser)
    parser.add_argument("--lane", help="along which it is measured; by default the first")
    parser.add_argument("--case", help="the case, traffic or combination to print; JSON has them all")


def run(args: argparse.Namespace) -> None:
    from ...api.models import solvable
    from ...api.traffic import span
    from ...studies import run_study
    from ..terminal import study_lines

    if args.json is None:
        print("\n".join(study_lines(run_study("span", solvable(args.model), {"lane": args.lane, "result": args.case}))))
        return
    result = span(args.model, lane=args.lane)
    write_json(result, args.json)
    warn(result)

"""Natural frequencies and participating mass"""

import argparse

from ..output import model_arguments, warn, write_json


def arguments(parser: argparse.ArgumentParser) -> None:
    model_arguments(parser)
    parser.add_argument("--mass", choices=("consistent", "lumped"), default="consistent", help="of bars (consistent)")
    parser.add_argument("--count", type=int, default=10, help="how many modes (10)")
    parser.add_argument("--carrying", metavar="CASE", help="a case or combination whose weight also counts as mass")
    parser.add_argument("--case", help="a case or combination whose forces stiffen or soften the structure")


def run(args: argparse.Namespace) -> None:
    from ...api.models import solvable
    from ...api.stability import modes

    options = {name: getattr(args, name) for name in ("mass", "count", "carrying", "case")}
    if args.json is None:
        model = solvable(args.model)
        from ...studies.vibration import STUDY
        from ..terminal import study_lines

        print("\n".join(study_lines(STUDY.run(model, **options))))
        return
    result = modes(args.model, **options)
    write_json(result, args.json)
    warn(result)

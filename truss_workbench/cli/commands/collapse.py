"""Load factors from the first yield to the mechanism"""

import argparse

from ..output import model_arguments, warn, write_json


def arguments(parser: argparse.ArgumentParser) -> None:
    model_arguments(parser)
    parser.add_argument("--case", help="the case or combination that grows; needed if there are several")
    parser.add_argument("--hold", metavar="CASE", help="a case or combination that acts unchanged meanwhile")


def run(args: argparse.Namespace) -> None:
    from ...api.models import solvable
    from ...api.stability import collapse

    options = {name: getattr(args, name) for name in ("case", "hold")}
    if args.json is None:
        model = solvable(args.model)
        from ...studies.collapse import STUDY
        from ..terminal import study_lines

        print("\n".join(study_lines(STUDY.run(model, **options))))
        return
    result = collapse(args.model, **options)
    write_json(result, args.json)
    warn(result)

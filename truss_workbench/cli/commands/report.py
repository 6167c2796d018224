"""Solve, and write a report or tables of results"""

import argparse

from ..output import model_arguments, warn, write_json


def _names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def arguments(parser: argparse.ArgumentParser) -> None:
    model_arguments(parser, "also write the JSON of solve")
    formats = ".pdf, .html, .xlsx, or no extension for a folder of CSV"
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help=formats)
    parser.add_argument("--paper", type=str.capitalize, choices=("A4", "Letter"), default="A4", help="default: A4")
    parser.add_argument("--sections", type=_names, metavar="A,B", help="the parts of a report; default: all")
    parser.add_argument("--full", action="store_true", help="list every row in a report, however large the model")


def run(args: argparse.Namespace) -> None:
    from ...api.reports import report

    result = report(args.model, output=args.output, paper=args.paper, sections=args.sections, full=args.full)
    if args.json is not None:
        write_json(result, args.json)
    warn(result)

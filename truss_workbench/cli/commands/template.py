"""Write a workbook or a folder of CSV tables to start from"""

import argparse


def arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", metavar="OUT", help=".xlsx, or no extension for a folder")


def run(args: argparse.Namespace) -> None:
    from ...api.models import template

    template(args.output)

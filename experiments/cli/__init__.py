"""The `rcpsp` command. Exit codes: 0 done, 1 a check failed, 2 bad input, 130 interrupted."""

import importlib
import pkgutil
import sys

import typer

from experiments.cli import commands
from rcpsp_models import InputError, SolverError


def make_app() -> typer.Typer:
    app = typer.Typer(
        help="Solve, bound and certify resource-constrained project schedules.",
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    app.callback()(lambda: None)
    for module in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{module.name}").command
        app.command(module.name)(command)
    return app


def main() -> None:
    try:
        make_app()(prog_name="rcpsp")
    except (InputError, SolverError) as error:
        print(f"rcpsp: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)

"""The `rcpsp` command. Exit codes: 0 done, 1 a check failed, 2 bad input, 130 interrupted."""

import importlib
import pkgutil
from typing import Annotated

import typer

from experiments.cli import commands, process


def make_app() -> typer.Typer:
    app = typer.Typer(
        help="Solve, bound and certify resource-constrained project schedules.",
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_global_options)
    for module in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{module.name}").command
        app.command(module.name)(command)
    return app


def main() -> None:
    process.run(lambda: make_app()(prog_name="rcpsp"))


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print("rcpsp", version("rcpsp-toolkit"))
        except PackageNotFoundError:
            print("rcpsp (not installed: run from its source)")
        raise typer.Exit


def _global_options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Show the version and exit."
        ),
    ] = False,
) -> None:
    """Its signature declares the options that come before a command's name."""

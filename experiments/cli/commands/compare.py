"""`rcpsp compare`."""

from typing import Annotated

import typer

import rcpsp_models as rm
from experiments.campaign.options import Style, print_tables
from experiments.cli import options
from experiments.tables import Format
from experiments.teaching.options import WarmStartText, warm_start_from


def command(
    file: options.InstanceFile,
    methods: Annotated[
        list[str] | None,
        typer.Option("--method", "-m", metavar="M", help="Only this formulation; may be repeated."),
    ] = None,
    time_limit: Annotated[
        float, typer.Option("--time-limit", "-t", metavar="S", help="Seconds for each solve.")
    ] = 10.0,
    strengthened: Annotated[
        bool,
        typer.Option("--strengthened", help="Tighten windows and add clique rows, as solve does."),
    ] = False,
    warm_start: WarmStartText = "auto",
    style: Style = Format.TEXT,
) -> None:
    """Compare the MIP formulations on one instance, cold and warm."""
    from experiments.teaching.compare import FORMULATIONS, compare

    instance = rm.read(file)
    table = compare(
        instance,
        methods or FORMULATIONS,
        time_limit,
        strengthened=strengthened,
        warm_start=warm_start_from(warm_start, instance),
    )
    print_tables([table], style)

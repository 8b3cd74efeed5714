"""The formulations by name, for whatever wants a model and not only its answer."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from rcpsp_models.methods import METHODS, find_method
from rcpsp_models.mip import driver
from rcpsp_models.mip.formulation import Formulation
from rcpsp_models.problem.errors import MethodError
from rcpsp_models.problem.instance import Instance
from rcpsp_models.problem.windows import Windows

FORMULATIONS = tuple(name for name, row in METHODS.items() if ".mip." in row.module)


def formulation(method: str) -> type[Formulation]:
    row = find_method(method)
    if method not in FORMULATIONS:
        raise MethodError(
            f"{method} is not a MIP formulation; these are: {', '.join(FORMULATIONS)}"
        )
    return row.load().Model


def textbook_params(method: str) -> dict[str, Any]:
    """The parameters that switch off what we add to the published model."""
    known = [spec.name for spec in fields(find_method(method).load().Parameters)]
    return {name: False for name in ("tighten", "cliques") if name in known}


def formulate(
    instance: Instance,
    method: str,
    windows: Windows,
    params: Mapping[str, Any],
    *,
    textbook: bool = False,
) -> Formulation:
    """Build the model, or refuse the instance as `solve` would."""
    kind, row = formulation(method), find_method(method, instance.objective)
    settings = row.parameters({**textbook_params(method), **params} if textbook else params)
    row.load().check(instance, settings)
    return driver.build(kind, instance, windows, settings)

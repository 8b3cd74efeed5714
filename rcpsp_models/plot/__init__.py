"""Pictures. Each function returns a matplotlib `Figure` of its own, and none touches pyplot."""

from rcpsp_models.plot.bound_history import convergence
from rcpsp_models.plot.disjunctive_graph import disjunctive
from rcpsp_models.plot.gantt_chart import gantt
from rcpsp_models.plot.precedence_network import network
from rcpsp_models.plot.relaxation_map import relaxation
from rcpsp_models.plot.saving import save

__all__ = ["convergence", "disjunctive", "gantt", "network", "relaxation", "save"]

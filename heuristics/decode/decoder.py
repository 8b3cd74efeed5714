"""The working memory of the generation schemes. One thread uses one decoder."""

from typing import NamedTuple

import numpy as np

from heuristics.arrays import Floats, Ints, ints
from heuristics.budget import Budget
from heuristics.decode.profile import Profile, make_profile
from heuristics.project import Project

NEAR = 3  # predecessors looked at without a loop, whose length a processor cannot predict
BUCKETS = 2048


class Decoder(NamedTuple):
    project: Project
    profile: Profile
    spent: Floats  # the budget's own counter: every pass is charged
    near: Ints  # [direction, activity, NEAR + 1]: predecessors padded with `size`, then their count
    work: Ints  # scratch rows, which no call expects to find as it left them
    buckets: Ints
    longest: int  # duration


def make_decoder(project: Project, budget: Budget) -> Decoder:
    size = len(project.duration)
    near = np.full((2, size, NEAR + 1), size, np.int64)
    near[:, :, NEAR] = np.diff(project.first_arc)
    for direction in range(2):
        for slot in range(NEAR):
            has = near[direction, :, NEAR] > slot
            arc = project.first_arc[direction, :-1][has] + slot
            near[direction, has, slot] = project.arcs[direction, arc]
    work = ints(8, max(size + 1, len(project.capacity)))
    buckets, longest = ints(BUCKETS + 1), int(project.duration.max())
    return Decoder(project, make_profile(project), budget.spent, near, work, buckets, longest)

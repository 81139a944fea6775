"""A program of 0-1 columns, set up in HiGHS."""

from typing import Any

import highspy
import numpy as np

from solver.engine.compiled import Floats
from solver.engine.simplex import Entries


def binary_program(
    costs: Floats, entries: Entries, low: Floats, high: Floats, **options: float
) -> Any:
    """A solver ready to minimise, with no relative gap. `options` are HiGHS's."""
    count = len(costs)
    model: Any = highspy.HighsLp()
    model.num_col_, model.num_row_, model.col_cost_ = count, len(low), costs
    model.col_lower_, model.col_upper_ = np.zeros(count), np.ones(count)
    model.row_lower_, model.row_upper_ = low, high
    model.integrality_ = [highspy.HighsVarType.kInteger] * count
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = entries
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, **options}.items():
        highs.setOptionValue(name, value)
    highs.passModel(model)
    return highs

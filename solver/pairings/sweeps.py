"""The rules that a sweep tries. Each of its plans is checked against its own."""

from dataclasses import replace
from typing import Any

from solver.messages import msg
from solver.pairings.case import Case
from solver.pairings.plan import Plan
from solver.pairings.rules import (
    COVERING,
    PARTITIONING,
    PENALTY_SWEEP,
    RULES,
    TRANSITION,
    WORKLOAD_SWEEP,
    Rules,
)
from solver.tables.cells import format_clock

_HOUR = 3600


def variants(rules: Rules) -> list[Rules]:
    """Those of the sweep, other than the case's own."""
    if rules.sweep == PENALTY_SWEEP:
        own = None if rules.model == PARTITIONING else rules.penalty
        return [
            replace(rules, model=TRANSITION if penalty else COVERING, transition_penalty=penalty)
            for penalty in rules.sweep_penalties
            if penalty != own
        ]
    if rules.sweep == WORKLOAD_SWEEP:
        limits = dict.fromkeys(_workload_limits(rules))
        limits.pop((rules.min_workload, rules.max_workload), None)
        return [replace(rules, min_workload=low, max_workload=high) for low, high in limits]
    return []


def _workload_limits(rules: Rules) -> list[tuple[int, int]]:
    """One limit moves at a time, but the lower never stays above the upper."""
    highs, lows = rules.sweep_max_workloads, rules.sweep_min_workloads
    if not highs and not lows:
        sixths = [round(rules.max_workload * n / 6 / _HOUR) * _HOUR for n in range(9)]
        highs = tuple(sixths[n] for n in (4, 5, 7, 8) if sixths[n] >= rules.max_pairing)
        lows = tuple(sixths[n] for n in (0, 3, 4, 5))
    return [
        *((min(rules.min_workload, high), high) for high in highs),
        *((low, rules.max_workload) for low in lows),
    ]


def differences(rules: Rules, variant: Rules) -> dict[str, str]:
    values: dict[str, Any] = vars(variant)
    return {n: RULES[n].show(value) for n, value in values.items() if value != getattr(rules, n)}


def case_of(case: Case, plan: Plan) -> Case:
    """The case with the plan's variant of its rules, if that is one that the case sweeps."""
    for variant in variants(case.rules) if plan.variant else ():
        if differences(case.rules, variant) == plan.variant:
            return replace(case, rules=variant)
    return case


def label_of(rules: Rules) -> str:
    if rules.sweep == WORKLOAD_SWEEP:
        low, high = format_clock(rules.min_workload), format_clock(rules.max_workload)
        return msg("Workload {least} to {most}", low, high)
    if rules.sweep != PENALTY_SWEEP:
        return ""
    if rules.model == PARTITIONING:
        return msg("Set partitioning")
    return msg("Penalty {penalty:.10g}", rules.penalty) if rules.penalty else msg("Set covering")

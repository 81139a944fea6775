"""Why a pairing has no crew, from the plan alone."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from solver.messages import msg, sentences
from solver.pairings.case import Case
from solver.pairings.plan import Plan
from solver.pairings.rules import RULES, Rules
from solver.pairings.timing import Roster, Tour


def unassigned_reasons(
    case: Case, plan: Plan, tours: Mapping[str, Tour], rosters: Iterable[Roster]
) -> dict[str, str]:
    """By pairing. Each holds for the crews' other pairings as they stand."""
    used = {one.crew.name: one for one in rosters}
    depots: dict[str, list[Roster]] = {}
    for name, crew in case.crews.items():
        depots.setdefault(crew.depot, []).append(used.get(name) or Roster(crew, ()))
    left = (tours[name] for name, crew in plan.assignments if not crew and name in tours)
    return {t.name: _reason(case.rules, t, depots.get(t.depot, []), plan.cut_short) for t in left}


def note_of(count: object) -> str:
    return msg("Pairings that no listed crew takes: {count}.", count)


def warning_of(pairing: str, reason: str) -> str:
    return sentences(msg("{pairing} has no crew.", pairing), reason)


def _reason(rules: Rules, tour: Tour, crews: Collection[Roster], cut_short: bool) -> str:
    if not crews:
        return msg("No crew is listed at {depot}.", tour.depot)
    if cut_short:
        return msg("The search was cut short before it found a crew for it.")
    free = [one for one in crews if not any(_clash(rules, tour, own) for own in one.tours)]
    if not free:
        return msg(
            "Every crew of {depot} is on another pairing then, or too close to one for {rest}.",
            tour.depot,
            RULES["home_rest"].at(rules.home_rest),
        )
    able = [one for one in free if one.workload + tour.duration <= rules.max_workload]
    if not able:
        return msg(
            "Every crew of {depot} that is free then would pass {limit}. The least loaded is "
            "{crew}.",
            tour.depot,
            RULES["max_workload"].at(rules.max_workload),
            min(free, key=lambda one: one.workload).crew.name,
        )
    extra, crew = min((_extra_cost(rules, tour, one), one.crew.name) for one in able)
    if extra < rules.unassigned_penalty:
        return msg("{crew} could take it. A longer run may give it a crew.", crew)
    return msg(
        "{crew} could take it for {cost:.10g}, but that is no less than {price}.",
        crew,
        float(round(extra, 2)),
        RULES["unassigned_penalty"].at(rules.unassigned_penalty),
    )


def _clash(rules: Rules, one: Tour, other: Tour) -> bool:
    first, second = sorted((one, other), key=lambda tour: tour.start)
    round_again = rules.period and first.start + rules.period - second.end < rules.home_rest
    return second.start - first.end < rules.home_rest or bool(round_again)


def _extra_cost(rules: Rules, tour: Tour, roster: Roster) -> float:
    now = roster.cost(rules.min_workload) if roster.tours else 0
    return replace(roster, tours=(*roster.tours, tour)).cost(rules.min_workload) - now

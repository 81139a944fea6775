"""Learning in stages. What a duty measures depends on how trips are cut, on where breaks count and
on its hours, so each stage reads the case with the proposals of those before it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.crew.checking.duty import measure_duty, timeline_of
from solver.crew.learning import labour, places, style
from solver.crew.learning.matching import matching_proposals, sort_out
from solver.crew.learning.present_limits import easings, reconciled
from solver.crew.learning.proposal import Lessons, Proposal, written
from solver.crew.plan import Duty
from solver.crew.reading.calendar import DATES
from solver.crew.reading.case import LAYOUTS, read_case
from solver.crew.reading.limits import LIMITS
from solver.crew.reading.locks import LOCKS
from solver.crew.reading.rejected import REJECTED
from solver.errors import BadInputError, Fault
from solver.messages import msg
from solver.tables import Tables, clean_tables


class _Study:
    """The duties under the case as far as it has been learned."""

    def __init__(self, tables: Tables, duties: Sequence[Duty]) -> None:
        # Locks and bans belong to one run. Limits come back last, as they may contradict a stage.
        aside = (LOCKS.name, REJECTED.name, LIMITS.name)
        self.tables = {name: table for name, table in tables.items() if name not in aside}
        self.case = read_case(self.tables)
        self.duties, self.left_out = sort_out(self.case, duties)

    def take(self, proposals: Iterable[Proposal]) -> list[Proposal]:
        if found := list(proposals):
            self.tables |= written(self.tables, ((each, each.exact) for each in found))
            self.case = read_case(self.tables)
        return found

    def lines(self) -> places.Lines:
        return {duty: timeline_of(self.case, duty) for duty in self.duties}

    def measured(self) -> labour.Measured:
        return {duty: measure_duty(self.case, duty) for duty in self.duties}


def learn(tables: Tables, duties: Sequence[Duty]) -> Lessons:
    """Raise `BadInputError` if the case cannot be read, or has dates."""
    given = read_case(tables)
    if given.dates:
        # A disrupted day's duties, and a past that broke rules, would teach the wrong ones.
        message = msg("Rules are learned from a day that repeats. Give a case with no dates table.")
        raise BadInputError([Fault(DATES.name, message)])
    limits = given.limits
    tables = clean_tables(tables, LAYOUTS)
    study = _Study(tables, duties)
    matching = study.take(matching_proposals(study.case, study.duties))
    lines = study.lines()
    where = list(places.place_proposals(study.case, lines))
    signing = list(places.signing_proposals(study.case, lines, where))
    study.take([*where, *signing])
    signing += study.take(places.extra_proposals(study.case, lines))
    meal_break = study.take(style.meal_break_proposal(study.case, study.measured()))

    case, lines, measured = replace(study.case, limits=limits), study.lines(), study.measured()
    each = list(style.duty_limits(case, measured))
    together = list(style.depot_limits(case, measured))
    covered = {found.setting for found in (*each, *together)}
    groups = {
        msg("Places"): [*matching, *where],
        msg("Signing on and waiting"): [*signing, *labour.wait_proposals(case, lines)],
        msg("Hours and breaks"): [
            *labour.hours_proposals(case, lines, measured),
            *labour.roster_proposals(case, lines),
        ],
        msg("Meals"): [*labour.meal_proposals(case, lines), *meal_break],
        msg("The shape of a duty"): [found for found in each if found.exact != found.present],
        msg("Depots’ work"): [found for found in together if found.exact != found.present],
        msg("Present limits that the plan breaks"): [
            found for found in easings(case, study.duties) if found.setting not in covered
        ],
    }
    every = [found for group in groups.values() for found in group]
    sound = {
        heading: tuple(filter(None, (reconciled(case, found, every) for found in group)))
        for heading, group in groups.items()
    }
    filled: dict[str, tuple[Proposal, ...]] = {
        heading: group for heading, group in sound.items() if group and study.duties
    }
    return Lessons(tables, filled, tuple(study.duties), tuple(study.left_out))

"""A roster as the roster planner sees it: its rules, its case, and the check of its cycles."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.i18n import _, solver_text
from app.models import BasicPlan, Roster, Run, StoredCase
from app.services.cases.store import snapshot
from app.services.railways.assembly import basic_tables, rule_version
from app.services.railways.lookup import legs_of
from app.services.rosters import cycle
from app.services.rosters.book import Calendar, DutySet
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.lookup import calendar_of
from app.services.rules.store import current_version, values_of
from app.services.rules.values import in_force
from solver import crew, rosters
from solver.crew.activities import labour_by_day
from solver.errors import BadInputError, Fault
from solver.planner import Verdict
from solver.rosters import layouts, plan
from solver.rosters.check import COVER
from solver.rosters.obstacles import obstacles
from solver.rules import OVERRIDES
from solver.tables import Table, Tables, from_json
from solver.tables.cells import format_clock, format_minutes

REST = "min_home_rest"
_MOST_SHOWN = 8
_DEFAULTS = {name: rule.default for name, rule in rosters.RULES.items()}
_SIGNS = {Mark.SECOND: plan.SECOND, Mark.SPARE: plan.SPARE}
_MARKS = {plan.OFF: Mark.OFF} | {sign: mark for mark, sign in _SIGNS.items()}
_Labour = dict[str, tuple[int, int]]
_labours: Recent[_Labour] = Recent(8)


def depot_rule(session: Session, roster: Roster, name: str) -> int:
    """A time among the depot's labour rules in normal times, in seconds."""
    values = values_of(current_version(session, roster.railway_id))
    seconds: int = crew.RULES[name].parse(in_force(values, name, roster.depot).text)
    return seconds


def rules_of(session: Session, roster: Roster) -> dict[str, str]:
    """Every rule, as saved or else to start from. The rest is never less than the depot's."""
    early = format_clock(depot_rule(session, roster, "early_before"))
    return with_depots_rest(session, roster, _DEFAULTS | {"early_before": early} | roster.rules)


def with_depots_rest(session: Session, roster: Roster, rules: Mapping[str, str]) -> dict[str, str]:
    rest = max(rosters.RULES[REST].parse(rules[REST]), depot_rule(session, roster, REST))
    return {**rules, REST: format_minutes(rest)}


def rules_of_run(run: Run) -> dict[str, str]:
    return _DEFAULTS | run.overrides


def refuse_bad_rules(session: Session, roster: Roster, rules: Mapping[str, str]) -> None:
    """Raise `BadInputError` if they cannot be read, or if no roster could keep them."""
    case = rosters.read_case(case_tables(session, roster), rules)
    faults = [Fault(_("This form"), reason) for reason in obstacles(case)]
    if case.min_rest < (least := depot_rule(session, roster, REST)):
        message = _(
            "is less than the depot’s labour rule of %(minutes)s min", minutes=format_minutes(least)
        )
        faults.append(Fault(OVERRIDES, message, column=REST, value=rules[REST]))
    if faults:
        raise BadInputError(faults)


def case_tables(
    session: Session, roster: Roster, *, keep_pairs: bool = False, keep_groups: bool = False
) -> Tables:
    """With the pairs of weekday and holiday duties, and the groups, of its present cycles."""
    calendar, cycles = calendar_of(session, roster), cycle.from_json(roster.cycles)
    groups = {day.usual.duty: group for group, days in cycles.items() for day in days}

    def rows(basic: BasicPlan, duties: DutySet) -> Iterator[tuple[str, ...]]:
        labours = _labour_of(session, basic)
        for name, duty in duties.duties.items():
            hours = map(format_clock, (duty.clock_in, duty.clock_out))
            first, second = labours.get(name, (0, 0))
            whole = min(first + second, duty.end - duty.clock_in)
            second = min(second, whole) * (duty.kind == "overnight")
            labour = map(format_minutes, (whole, second)) if name in labours else ("", "")
            group = groups.get(name, min(cycles)) if keep_groups and cycles else ""
            yield name, duty.kind, *hours, *labour, "", group

    tables: dict[str, Table] = {
        layouts.DUTIES.name: layouts.DUTIES.table(rows(roster.basic_plan, calendar.weekday))
    }
    if roster.holiday_plan and calendar.holiday and calendar.holiday.duties:
        pairs = _pairs(calendar) if keep_pairs else {}
        paired = (
            (*row, pairs.get(row[0], "")) for row in rows(roster.holiday_plan, calendar.holiday)
        )
        tables[layouts.HOLIDAY_DUTIES.name] = layouts.HOLIDAY_DUTIES.table(paired)
    return tables


def _pairs(calendar: Calendar) -> dict[str, str]:
    """By holiday duty. A cycle may have a duty twice, or pair duties that are no longer alike."""
    usual, other = calendar.weekday.duties, calendar.holiday.duties if calendar.holiday else {}
    alike = {a: b for a, b in calendar.twins if a in usual and b in other}
    return {b: a for a, b in alike.items() if usual[a].kind == other[b].kind}


def _labour_of(session: Session, basic: BasicPlan) -> _Labour:
    """Each duty's, on its two days. Only legs can tell it."""
    tables = basic_tables(session, basic)

    def work_out() -> _Labour:
        try:
            case = crew.read_case(tables)
        except BadInputError:
            return {}
        return {duty.name: labour_by_day(case, duty) for duty in legs_of(basic)}

    if not basic.counts.get("legs"):
        return {}
    return _labours.get((*tables.items(), *from_json(basic.tables).items()), work_out)


def roster_case(session: Session, roster: Roster, keep_groups: bool) -> StoredCase:
    """Raise `BadInputError` if it cannot be planned."""
    return snapshot(
        session,
        f"{roster.basic_plan.name} / {roster.depot}",
        case_tables(
            session, roster, keep_pairs=True, keep_groups=keep_groups or len(roster.cycles) == 1
        ),
        planner="rosters",
        railway_id=roster.railway_id,
        roster_id=roster.id,
        rule_version=rule_version(session, roster.railway),
        synthetic=roster.railway.synthetic,
    )


def as_plan(cycles: cycle.Cycles) -> rosters.Plan:
    def sign(entry: Entry) -> str:
        return entry.duty or _SIGNS.get(entry.mark, plan.OFF)

    def day(usual: Entry, holiday: Entry | None) -> rosters.Day:
        return rosters.Day(sign(usual), sign(holiday) if holiday else "")

    return rosters.Plan({g: tuple(day(*each) for each in days) for g, days in cycles.items()})


def as_cycles(made: rosters.Plan) -> cycle.Cycles:
    def entry(text: str) -> Entry:
        return Entry(_MARKS[text]) if text in _MARKS else Entry(Mark.DUTY, text)

    return {
        group: [cycle.CycleDay(entry(a), entry(b) if b else None) for a, b in days]
        for group, days in made.cycles.items()
    }


def judge(
    session: Session, roster: Roster, cycles: cycle.Cycles, rules: Mapping[str, str]
) -> Verdict | None:
    """Against today's duties. None if there are no cycles, or no duties that the check can read."""
    try:
        case = rosters.read_case(case_tables(session, roster), rules)
    except BadInputError:
        return None
    return rosters.check(case, as_plan(cycles)) if cycles else None


def judge_own(session: Session, roster: Roster, cycles: cycle.Cycles) -> Verdict | None:
    """By the roster's saved rules. Until there are some, only by the depot's rest at home.

    Which duties are held is left to `cycle_problems`, which names the basic plan.
    """
    rules = rules_of(session, roster)
    if not roster.rules:
        rules[REST] = format_minutes(depot_rule(session, roster, REST))
    if (verdict := judge(session, roster, cycles, rules)) is None:
        return None
    found = (v for v in verdict.violations if v.rule != COVER and (roster.rules or v.rule == REST))
    return replace(verdict, violations=tuple(found))


def broken_rules(session: Session, roster: Roster, cycles: cycle.Cycles) -> list[str]:
    """The first few, for an upload's preview."""
    verdict = judge_own(session, roster, cycles) if cycles else None
    found = [solver_text(str(each)) for each in verdict.violations] if verdict else []
    more = [_("%(count)s more", count=len(found) - _MOST_SHOWN)] * (len(found) > _MOST_SHOWN)
    return found[:_MOST_SHOWN] + more

"""A planning's case: the dates around its moment, the plan in force, and the corrected past."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.i18n import _
from app.core.i18n.formats import short_day
from app.core.tables import digest_of, records, table_of
from app.models import Replan
from app.services.incidents.overlay import laid_over
from app.services.incidents.span_assembly import span_tables
from app.services.incidents.spans import Span
from app.services.replanning.corrections import reports
from app.services.replanning.days import days_around
from app.services.replanning.lookup import corrections_of
from app.services.replanning.past import Past, corrected
from app.services.rosters.almanac import almanac_of
from app.services.runs.span_input import for_hours_until
from solver import crew
from solver.crew.reading.limits import LIMITS
from solver.crew.reading.network import BASIC_DUTIES
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.errors import BadInputError, Fault
from solver.rules import RULES_TABLE
from solver.tables import Tables, format_clock
from solver.tables.cells import format_minutes

# An hour of overtime costs a little over half of what it does to call one more crew.
_OVERTIME = {"name": "Overtime", "measure": "overtime", "max": "0", "penalty": "0.01"}
_cases: Recent[tuple[crew.Case, Tables]] = Recent(3)


@dataclass(frozen=True)
class Situation:
    """`case` is what the board shows, and `span` what a run is started from."""

    span: Span
    case: crew.Case


def situation_of(session: Session, replan: Replan) -> Situation:
    """As things stand. Raise `BadInputError` if they cannot be planned."""
    _today, tomorrow = days_around(session, replan.phase.basic_plan, replan.moment)
    span = Span(replan.phase, replan.moment.date(), tomorrow.date, replan.moment)
    _require_legs(session, span)
    tables = span_tables(session, span)
    case, overtime = _cases.get(digest_of(tables), lambda: _read(tables, span))
    past = corrected(case, reports(replan, corrections_of(session, replan)))
    basics = case.basic_duties | {one.key: replace(one, available=False) for one in past.absent}
    basics |= {key: replace(basics[key], clock_in=time) for key, time in past.clock_ins.items()}
    case = replace(case, worked=past.worked, basic_duties=basics)
    return Situation(replace(span, extra=overtime | _rows(case, past)), case)


def _read(tables: Tables, span: Span) -> tuple[crew.Case, Tables]:
    """As its run will, so that hours which the plan in force states count as worked."""
    case = crew.read_case(tables)
    overtime, wider = _overtime(tables, case, span.first), for_hours_until(case, span.last)
    return crew.read_case(laid_over(tables, overtime), wider), overtime


def _overtime(tables: Tables, case: crew.Case, today: date) -> Tables:
    """It has a price. What today's phase allows holds too for the crews who set out yesterday."""
    eve, rule, rows = today - timedelta(1), "max_late_clock_out", []
    for name in case.depots:
        then, now = (case.depot(name, day).rules.max_late_clock_out for day in (eve, today))
        if now > then:
            rows += [{"rule": rule, "value": format_minutes(now), "depot": name, "date": str(eve)}]
    extra = {RULES_TABLE.name: table_of(RULES_TABLE, rows)}
    if not any(one.measure == "overtime" and not one.hard for one in case.limits):
        taken = {row["name"] for row in records(tables, LIMITS)}
        name = "" if _OVERTIME["name"] in taken else _OVERTIME["name"]
        extra[LIMITS.name] = table_of(LIMITS, [_OVERTIME | {"name": name}])
    return extra


def _require_legs(session: Session, span: Span) -> None:
    almanac = almanac_of(session, span.phase.basic_plan)
    for each in (span.first - timedelta(1), span.first, span.last):
        if almanac.duties_on(each) is None:
            message = _(
                "It has its duties’ hours but not their legs, so Kouro cannot tell where the "
                "crews are on %(day)s. Upload its legs, or generate duties and adopt them.",
                day=short_day(each),
            )
            raise BadInputError([Fault(almanac.basic_on(each).name, message)])


def _rows(case: crew.Case, past: Past) -> Tables:
    later = (
        {
            "date": str(basic.date),
            "duty": basic.name,
            "depot": basic.depot,
            "kind": basic.kind,
            "clock_in": format_clock(basic.clock_in),
            "clock_out": format_clock(basic.clock_out),
        }
        for basic in map(case.basic_duties.__getitem__, past.clock_ins)
    )
    absent = ({"duty": basic.name, "date": str(basic.date)} for basic in past.absent)
    return crew.worked_tables(past.worked.values()) | {
        BASIC_DUTIES.name: table_of(BASIC_DUTIES, later),
        UNAVAILABLE.name: table_of(UNAVAILABLE, absent),
    }

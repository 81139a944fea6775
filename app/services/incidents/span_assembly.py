"""A span's case: each date's timetable, crews and conditions, and the duties in force."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, cached_property

from sqlalchemy.orm import Session

from app.core.tables import Record, only, records, table_of
from app.models import BasicPlan, StoredCase, TimetableVersion
from app.services.cases.store import snapshot
from app.services.incidents import borders, distances
from app.services.incidents.absent_past import really_worked, still_asked
from app.services.incidents.dated_rows import DatedRows
from app.services.incidents.dated_standby import with_turns_in_force
from app.services.incidents.outline import Border, Running, outline_of
from app.services.incidents.overlay import laid_over
from app.services.incidents.span_rules import SpanRules
from app.services.incidents.spans import Span
from app.services.railways.knowledge import for_its_duties
from app.services.rosters.dated_successions import dated_succession_tables
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.held_knowledge import with_held_knowledge
from app.services.rosters.holders import Holders
from app.services.rosters.lookup import books_around
from app.services.rosters.presence import Presence, Present
from app.services.rosters.rests import InForce, least_rest
from app.services.rosters.skills import skills_of
from app.services.rules.phases import frozen_relaxed_limits
from app.services.rules.store import agreement_of, current_version
from app.services.rules.values import as_table, in_force
from solver import crew
from solver.crew.plan_tables import WORKED
from solver.crew.reading.limits import LIMITS
from solver.crew.reading.lodgings import LODGINGS
from solver.crew.reading.network import BASIC_DUTIES, TRANSFERS
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.timetable import TIMETABLE
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.crew.stated_hours import EXTRA_RULES
from solver.rules import RULES_TABLE
from solver.tables import Tables, format_clock, from_json, to_json
from solver.tables.cells import format_moment

_ANY_HOURS = [{"rule": rule, "value": "1440", "depot": ""} for rule in EXTRA_RULES]


class SpanAssembly:
    """Raise `BadInputError` if a date has no timetable, or the phases' rules cannot be joined."""

    def __init__(self, session: Session, span: Span) -> None:
        self.session, self.outline = session, outline_of(session, span)
        self.span = replace(span, extra=with_turns_in_force(self.outline, span.extra))
        self.version = current_version(session, span.phase.railway.id)
        self._rules = SpanRules(self.outline, agreement_of(self.version))
        self._network = from_json(span.phase.railway.tables)
        self._calls = cache(_calls_of)

    @cached_property
    def kept(self) -> Sequence[crew.Duty]:
        """The duties in force on the date after, if it has any."""
        outline = self.outline
        return (outline.beyond and outline.almanac.duties_as_made(outline.after.day)) or ()

    @cached_property
    def not_kept(self) -> list[crew.Duty]:
        if not (beyond := self.outline.beyond):
            return []
        tables = self._of_days([self.outline.after, beyond], {})
        return borders.unkeepable(self.kept, laid_over(tables, only(self.span.extra, STANDBY)))

    @cached_property
    def present(self) -> Present:
        """The duties that are kept on the date after are for that date's own plan to mend."""
        span, outline, almanac = self.span, self.outline, self.outline.almanac
        days = [outline.eve, *outline.own, *[outline.after] * (not outline.beyond)]
        holders = Holders(books_around(self.session, almanac.rosters, span.first, span.last))
        least = least_rest(almanac, agreement_of(self.version).values)
        return Present(InForce(almanac), holders, least, [each.day for each in days], span.dates)

    def tables(self, past: Presence | None = None) -> Tables:
        """`past` says who missed the legs before now, if not as today's attendance table does."""
        span, outline, almanac = self.span, self.outline, self.outline.almanac
        pull_out = crew.RULES["pull_out"].parse(in_force(self._rules.usual, "pull_out").text)
        moments = {"until": borders.until(outline, pull_out)}
        if outline.start is Border.IN_FORCE:
            moments["now"] = span.now or borders.small_hours(outline, pull_out)
        tables = self._of_days(outline.days, {k: format_moment(m) for k, m in moments.items()})
        tables |= borders.keep_locks([duty for duty in self.kept if duty not in self.not_kept])
        tables |= dated_succession_tables(self.present)
        past = past or self.present.presence
        if "now" in moments and WORKED.name not in span.extra and (past.vacant or past.cut):
            days = (outline.eve.day, span.first, span.first + ONE_DAY)
            known = [duty for day in days for duty in almanac.duties_on(day) or ()]
            tables |= really_worked(tables, known, moments["now"], past)
        return laid_over(tables, still_asked(span.extra, tables, self.present))

    def _of_days(self, days: Sequence[Running], moments: dict[str, str]) -> Tables:
        rows = DatedRows([each.day for each in days], self.span.dates)
        previous: list[crew.Duty] = []
        for each in days:
            self._add_trains(rows, each)
            if each is not self.outline.beyond:
                previous += self._add_crews(rows, each)
        tables = rows.tables()
        usual = {RULES_TABLE.name: as_table(self._rules.usual | moments)}
        for layout, everyday in ((RULES_TABLE, usual), (TRANSFERS, self._network)):
            both = [*records(everyday, layout), *records(tables, layout)]
            tables[layout.name] = table_of(layout, both)
        own = (from_json(source.tables) for source in dict.fromkeys(x.timetable for x in days))
        tables |= distances.joined(self._network, *own)
        tables |= crew.previous_tables(crew.Plan(tuple(previous), ())) if previous else {}
        return self._with_skills(for_its_duties(self._network | tables))

    def _with_skills(self, tables: Tables) -> Tables:
        span = self.span
        skills = skills_of(self.session, span.phase.railway, span.phase.basic_plan.crew)
        return with_held_knowledge(tables, skills, self.present.holders)

    def _add_trains(self, rows: DatedRows, each: Running) -> None:
        provisional = self.outline.is_provisional(each)
        calls, halved = self._calls(each.timetable), provisional and each is self.outline.eve
        calls = borders.from_noon(each, calls) if halved else calls
        rows.add_together(TIMETABLE, (each.timetable, halved), calls, each.day)
        own = from_json((each.phase or each.basic).tables)
        rows.add(TRANSFERS, records(own, TRANSFERS), each.day)
        rows.add(STANDBY, () if provisional else records(own, STANDBY), each.day)

    def _add_crews(self, rows: DatedRows, each: Running) -> Sequence[crew.Duty]:
        """Return the duties that are in force."""
        outline, day = self.outline, each.day
        rules = list(self._rules.rules_on(day))
        if each is outline.after and outline.beyond:
            # They stay as they are, whatever hours they state and whatever the limits say.
            rules = [row for row in rules if row["rule"] not in EXTRA_RULES]
            rows.add(RULES_TABLE, rules + _ANY_HOURS, day)
            rows.add(BASIC_DUTIES, _duty_rows(self.kept), day)
            return self.kept
        # With no basic duty at all, a case would be planned from scratch.
        planned, anyone = each in outline.own, self.present.basics
        basics = {b.name: b for b in (anyone or self.present.whole).values() if b.date == day}
        rows.add(UNAVAILABLE, [] if anyone else [{"duty": name} for name in basics], day)
        rows.add(RULES_TABLE, rules, day)
        rows.add(LIMITS, self._rules.limits_on(day, whole_day=planned), day)
        rows.add(BASIC_DUTIES, _duty_rows(basics.values()), day)
        if each.phase and (planned or outline.is_provisional(each)):
            rows.add(LODGINGS, records(from_json(each.phase.tables), LODGINGS), day)
            absent = records(from_json(each.phase.tables), UNAVAILABLE)
            rows.add(UNAVAILABLE, (row for row in absent if row["duty"] in ("", *basics)), day)
        return outline.almanac.duties_on(day) or ()

    def case(self) -> StoredCase:
        """Raise `BadInputError` unless the dates can be planned."""
        span, outline, phase = self.span, self.outline, self.span.phase
        later = [other for other in outline.phases if other is not phase]
        phases, reasons = [phase, *later], (p.relaxed_reason for p in (phase, *later))
        return snapshot(
            self.session,
            phase.incident.name if later else phase.name,
            self.tables(),
            railway_id=phase.railway.id,
            basic_plan_id=phase.basic_plan_id,
            phase_id=phase.id,
            later_phases=[other.id for other in later],
            first_date=span.first,
            last_date=span.last,
            planned_from=span.now,
            rule_version=self.version.number if self.version else None,
            closed_sections=phase.closed_sections,
            relaxed_rules={k: v for p in reversed(phases) for k, v in p.relaxed_rules.items()},
            relaxed_limits=_once(rows for p in phases for rows in frozen_relaxed_limits(p)),
            relaxed_reason=" / ".join(dict.fromkeys(filter(None, reasons))),
            synthetic=phase.railway.synthetic,
            outline={
                "start": outline.start,
                "end": outline.end,
                "not_kept": [duty.name for duty in self.not_kept],
                "unphased": [each.day.isoformat() for each in outline.own if not each.phase],
                "closed": {str(x.day): x.phase.closed_sections for x in outline.days if x.phase},
                "extra": to_json(span.extra),
                "presence": self.present.presence.to_json(),
            },
        )


def span_tables(session: Session, span: Span) -> Tables:
    return SpanAssembly(session, span).tables()


def span_case(session: Session, span: Span) -> StoredCase:
    return SpanAssembly(session, span).case()


def _calls_of(source: TimetableVersion | BasicPlan) -> list[Record]:
    return records(from_json(source.tables), TIMETABLE)


def _duty_rows(duties: Iterable[crew.BasicDuty | crew.Duty]) -> list[Record]:
    cells = (
        (d.name, d.depot, d.kind, format_clock(d.clock_in), format_clock(d.clock_out))
        for d in duties
    )
    return [dict(zip(BASIC_DUTIES.columns, row, strict=True)) for row in cells]


def _once(limits: Iterable[list[Record]]) -> list[list[Record]]:
    return list({repr(rows): rows for rows in limits}.values())

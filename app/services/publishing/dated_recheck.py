"""A plan for a span of dates, judged among the duties that are in force around it today."""

from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.tables import digest_of
from app.models import StoredPlan
from app.services.incidents.outline import Border
from app.services.incidents.span_assembly import SpanAssembly
from app.services.incidents.spans import span_of_case
from app.services.plans.plan_dates import date_of
from app.services.rosters.almanac import almanac_of, on_dates
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.presence import Presence, presence_of
from solver import crew
from solver.crew.changes import duty_key, trips_like
from solver.crew.plan_tables import WORKED
from solver.crew.trips import uncovered_rows
from solver.planner import Violation
from solver.tables import Tables

Assembled = dict[object, tuple[SpanAssembly, Tables]]


@dataclass(frozen=True)
class Today:
    """The input that its dates have today.

    It answers for the trips of the dates `counted`, and for the duties that begin on `judged`.
    Once it is `published`, `dates` are only those on which it is still in force.
    """

    tables: Tables
    digest: str
    dates: tuple[date, ...]
    judged: tuple[date, ...]
    counted: tuple[date, ...]
    provisional: tuple[date, ...]
    published: bool
    presence: Presence

    @property
    def key(self) -> Hashable:
        return self.digest, self.dates, self.judged, self.provisional, self.published


def today_for(session: Session, stored: StoredPlan, known: Assembled) -> Today:
    """Plans of one span share what is `known`. Raise `BadInputError`."""
    span = found(span_of_case(stored.case))
    almanac = almanac_of(session, span.phase.basic_plan)
    dates, judged = stored.case.own_dates, stored.case.duty_dates
    live = almanac.version_in_force(stored)
    held = almanac.held(live) if live else []
    if live and held:
        dates, judged = held, almanac.held_duties(live)
        if held[0] != span.first:
            extra = {name: table for name, table in span.extra.items() if name != WORKED.name}
            span = replace(span, now=None, extra=extra)
        span = replace(span, first=held[0], last=held[-1])
    past = presence_of(stored.case)
    if (key := (span, digest_of(span.extra), past.vacant, *past.cut.items())) not in known:
        known[key] = (made := SpanAssembly(session, span)), made.tables(past)
    made, tables = known[key]
    outline = made.outline
    borders = outline.eve, outline.after
    provisional = tuple(each.day for each in borders if outline.is_provisional(each))
    # A duty's morning is its business, wherever that falls.
    mornings = {day + ONE_DAY for day in judged}
    counted = sorted({*dates, *judged, *mornings}.difference(provisional))
    parts = tuple(dates), tuple(judged), tuple(counted), provisional
    return Today(tables, digest_of(tables), *parts, bool(held), made.present.presence)


def judge(
    case: crew.Case, plan: crew.Plan, today: Today
) -> tuple[list[Violation], tuple[crew.Uncovered, ...], int]:
    """Its violations, the uncovered trips, and how many of its rides are on those."""
    own = on_dates(plan.duties, today.judged)
    settled = [day for day in case.dates if day not in (*today.judged, *today.provisional)]
    guessed = [day for day in today.provisional if day not in today.judged]
    # Theirs come first, so that a trip which is driven twice is laid at its own door.
    duties = (*on_dates(case.previous, settled), *on_dates(plan.duties, guessed), *own)
    driven = {trip for duty in duties for trip in _trips(case, duty, today)}
    left = {trip for trip in case.due - driven if case.trips[trip].date in today.counted}
    verdict = crew.check(replace(case, locks=()), crew.Plan(duties, ()))
    violations = [v for v in verdict.violations if date_of(v) in today.judged]
    rides = int(verdict.figures.get("rides_on_uncovered") or 0) if left else 0
    return violations, uncovered_rows(case, left), rides


def _trips(case: crew.Case, duty: crew.Duty, today: Today) -> Collection[int]:
    """Another plan's duty may have a past that this case knows nothing of."""
    review = crew.review_duty(case, duty)
    return review.trips if review.steps or duty.date in today.judged else trips_like(case, duty)


def narrowed(case: crew.Case, dates: Collection[date]) -> crew.Case:
    """What it says of these dates, to compare with another case. It cannot be planned."""

    def within(own: frozenset[date | None] | None) -> frozenset[date | None]:
        return frozenset(day for day in dates if own is None or day in own)

    return replace(
        case,
        rules=replace(case.rules, now=None, until=None),
        trains={key: train for key, train in case.trains.items() if train.date in dates},
        basic_duties={key: b for key, b in case.basic_duties.items() if b.date in dates},
        transfers=tuple(replace(t, dates=own) for t in case.transfers if (own := within(t.dates))),
        limits=tuple(replace(x, dates=own) for x in case.limits if (own := within(x.dates))),
        lodgings={night: beds for night, beds in case.lodgings.items() if night[1] in dates},
        knowledge=tuple(replace(k, dates=own) for k in case.knowledge if (own := within(k.dates))),
        depots_on={key: depot for key, depot in case.depots_on.items() if key[1] in dates},
    )


def borders_moved(
    stored: StoredPlan, then: crew.Case, now: crew.Case, today: Today, amiss: bool
) -> bool:
    """Whether the eve or the date after is not as it was.

    Later plans are made to join a published one, so they count only if something is `amiss`.
    """
    first, last = stored.case.own_dates[0], stored.case.own_dates[-1]
    eve, after = first - ONE_DAY, last + ONE_DAY
    if amiss or not today.published:
        was_open = [stored.case.outline[end] != Border.IN_FORCE for end in ("start", "end")]
        if was_open != [day in today.provisional for day in (eve, after)]:
            return True
        if set(_fixed(then, after)) != set(_fixed(now, after)):
            return True
    dates = [eve] * (eve in today.judged) + [after] * (last in today.judged)
    return narrowed(then, dates).trains != narrowed(now, dates).trains


def _fixed(case: crew.Case, after: date) -> Iterator[tuple[str, str]]:
    kept = (duty for duty in case.previous if duty.date == after)
    return ((duty.key, duty_key(duty)) for duty in (*case.worked.values(), *kept))

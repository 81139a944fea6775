"""Following advice as a user would, by editing a case's tables, and judging its witness."""

from dataclasses import replace

from solver import crew
from solver.crew.checking.measures import MEASURES
from solver.crew.explain import agreement_fixes, fixes
from solver.crew.explain.explainer import Explainer
from solver.crew.reading.limits import cells_of
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock
from solver.tables import format_clock, make_table
from tests.support.cases import plan_of


def findings_of(case, plan):
    return Explainer(Scope(case, Clock()), Clock()).findings(plan)


def driven(case, plan):
    return {trip for duty in plan.duties for trip in crew.review_duty(case, duty).trips}


def rows_of(tables, name):
    table = tables.get(name)
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows] if table else []


def with_rows(tables, name, rows):
    if not rows:
        return {key: table for key, table in tables.items() if key != name}
    columns = list(dict.fromkeys(column for row in rows for column in row))
    cells = ([str(row.get(column, "")) for column in columns] for row in rows)
    return tables | {name: make_table(f"{name}.csv", columns, cells)}


def follow(tables, fix):
    """The case that the tables hold once the fix is written into them."""
    parts = fix.fixes if isinstance(fix, fixes.AllOf) else [fix]
    # Removing a lock moves the rows below it.
    for part in sorted(parts, key=lambda part: -getattr(part, "row", 0)):
        tables = _written(tables, part)
    return crew.read_case(tables)


def _written(tables, fix):
    def edit(name, *new, keep=lambda row: True):
        rows = [*filter(keep, rows_of(tables, name)), *new]
        return with_rows(tables, name, rows)

    def set_cell(name, number, column, value):
        rows = rows_of(tables, name)
        rows[number][column] = value
        return with_rows(tables, name, rows)

    def at_station(station, column, value):
        number = [row["station"] for row in rows_of(tables, "stations")].index(station)
        return set_cell("stations", number, column, value)

    match fix:
        case agreement_fixes.EaseLimit(number, end):
            column, eased = "max" if end == "most" else "min", fix.apply(crew.read_case(tables))
            return set_cell("limits", number, column, cells_of(eased.limits[number])[column])
        case agreement_fixes.GiveSkills(skills, depot, duty):
            return edit("knowledge", *({"skill": s, "depot": depot, "duty": duty} for s in skills))
        case agreement_fixes.SetBeds(station, beds):
            return at_station(station, "beds", beds)
        case agreement_fixes.SetConnection(station, time):
            return at_station(station, "connection", time // 60)
        case fixes.SetRule(rule, value, depot):
            row = {"rule": rule, "value": crew.RULES[rule].show(value), "depot": depot or ""}
            return edit(
                "rules",
                row,
                keep=lambda r: r["rule"] != rule or depot not in (None, r.get("depot")),
            )
        case fixes.AddTransfer(origin, destination, duration, mode):
            row = {"from": origin, "to": destination, "mode": mode, "minutes": duration // 60}
            return edit("transfers", row)
        case fixes.WidenZone(depot, stations):
            return edit("zones", *({"depot": depot, "station": s} for s in stations))
        case fixes.RecallDuty(duty):
            return edit("unavailable", keep=lambda row: row.get("duty") != duty)
        case fixes.RecallDepot(depot, duty):
            return edit(
                "unavailable", keep=lambda r: r.get("depot") != depot and r.get("duty", "") != duty
            )
        case fixes.RemoveLock(number):
            rows = [row for n, row in enumerate(rows_of(tables, "locks"), 2) if n != number]
            return with_rows(tables, "locks", rows)
        case fixes.AssignTrip(duty, trip):
            return edit("locks", trip_lock(crew.read_case(tables), "assign", trip, duty=duty))
        case fixes.AddBasicDuty(basic):
            hours = {key: format_clock(getattr(basic, key)) for key in ("clock_in", "clock_out")}
            row = {"duty": basic.name, "depot": basic.depot, "kind": basic.kind}
            return edit("basic_duties", row | hours)


def trip_lock(case, action, trip, **who):
    first, origin = case.trips[trip].sections[0].train, case.trips[trip].origin
    return {"action": action, **who, "train": first, "from": origin}


def milder(case, fix):
    """The fix by one minute, day or other unit less, if it is a matter of degree."""
    if isinstance(fix, agreement_fixes.EaseLimit):
        limit = case.limits[fix.number]
        size, now = MEASURES[limit.measure].unit.size, getattr(limit, fix.end)
        value = max(fix.value - size, now) if fix.end == "most" else min(fix.value + size, now)
        return replace(fix, value=value)
    if isinstance(fix, agreement_fixes.SetBeds):
        return replace(fix, beds=fix.beds - 1)
    if isinstance(fix, agreement_fixes.SetConnection):
        return replace(fix, time=fix.time + 60)
    if isinstance(fix, fixes.AddTransfer):
        return replace(fix, duration=fix.duration + 60) if fix.duration < 3 * 3600 else None
    if not isinstance(fix, fixes.SetRule) or fix.rule == "cost_uncovered":
        return None
    if isinstance(fix.value, bool):
        return replace(fix, value=not fix.value)
    now = getattr(case.depots[fix.depot or next(iter(case.depots))].rules, fix.rule)
    step = 1 if fix.rule == "max_working_days" else 60
    return replace(fix, value=fix.value - step if fix.value > now else fix.value + step)


def joined(case, plan, witness, instead=""):
    """The plan with one more duty, or one `instead` of another, clocked by this case's rules."""
    begun = witness.key in case.worked
    others = (duty for duty in plan.duties if duty.key != (witness.key if begun else instead))
    duties = [*others, witness if case.basic_duties or begun else replace(witness, name="one more")]
    reviews = [crew.review_duty(case, duty) for duty in duties]
    return plan_of(
        case,
        [
            replace(duty, clock_in=review.clock_in, clock_out=review.clock_out)
            for duty, review in zip(duties, reviews, strict=True)
        ],
    )

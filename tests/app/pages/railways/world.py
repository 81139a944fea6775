"""A railway with one phase, stored directly, on the synthetic `tiny` case."""

import html
import re
from dataclasses import dataclass
from datetime import date

from app.core.tables import only
from app.models import BasicPlan, Incident, Phase, Railway, TimetableVersion
from solver.crew.reading.network import DEPOTS, STATIONS, TRANSFERS
from solver.tables import to_json
from tests.app.plans import finish_run
from tests.app.sites import case_files, id_in
from tests.support.demo import example_tables


@dataclass
class World:
    railway: Railway
    basic: BasicPlan
    incident: Incident
    phase: Phase


def stored_world(site, name="Tiny Railway"):
    with site.sessions.begin() as session:
        return tiny_world(session, name)


def tiny_world(session, name="Tiny Railway"):
    """`tests.app.plans.BEST` is a plan for its phase, which lasts from 7 to 13 September 2026."""
    tiny = example_tables()
    railway = Railway(name=name, tables=to_json(only(tiny, STATIONS, DEPOTS, TRANSFERS)))
    basic = BasicPlan(
        railway=railway,
        name="Drivers",
        tables=to_json({"timetable": tiny["timetable"], "duties": tiny["basic_duties"]}),
        counts={"trains": 14, "trips": 8, "basic_duties": 4},
    )
    incident = Incident(railway=railway, name="Typhoon")
    phase = Phase(
        incident=incident,
        basic_plan=basic,
        name="Phase 1",
        starts_on=date(2026, 9, 7),
        ends_on=date(2026, 9, 13),
        closed_sections=[["C", "D"]],
        relaxed_rules={row[0]: row[1] for row in tiny["rules"].rows},
    )
    session.add(phase)
    session.flush()
    session.add(
        TimetableVersion(
            phase_id=phase.id,
            number=1,
            tables=to_json({"timetable": tiny["timetable"]}),
            counts=basic.counts,
            source="timetable.csv",
            note="",
        )
    )
    session.flush()
    return World(railway, basic, incident, phase)


def tiny_files(*names):
    return {f"{name}.csv": case_files("tiny")[f"{name}.csv"] for name in names}


def form_of(response):
    """The fields of a page's own form, as a browser would send them."""
    form = re.search(r"<main.*?(<form[^>]*method=\"post\".*?</form>)", response.text, re.DOTALL)[1]
    fields = {}
    for tag in re.findall(r"<input[^>]*>|<select.*?</select>", form, re.DOTALL):
        chosen = re.search(r'value="([^"]*)" selected', tag) or re.search(r'value="([^"]*)"', tag)
        name = re.search(r'name="([^"]*)"', tag)[1]
        if name != "csrf_token" and ('"checkbox"' not in tag or " checked" in tag):
            fields.setdefault(name, []).append(html.unescape(chosen[1]))
    return fields


def plan_phase(site, phase, **form):
    """A run of the phase, ended with the best plan. Returns the run's id and the plan's."""
    run = id_in(site.post(f"{phase.path}/runs", data=form))
    return run, finish_run(site, run)[0]

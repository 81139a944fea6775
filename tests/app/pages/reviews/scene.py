"""A phase on the synthetic `tiny` case with a stored plan, and what people do with it."""

from dataclasses import dataclass, replace
from datetime import timedelta
from html.parser import HTMLParser

from sqlalchemy import select

from app.models import AuditEntry, Phase, StoredPlan
from app.services.incidents.assembly import phase_case
from app.services.incidents.changes import add_phase
from app.services.incidents.timetables import add_timetable
from app.services.plans.record import judged_record
from app.services.plans.store import store_plans
from app.services.reviews.marks import marks
from app.services.rules.store import save_version
from solver import crew
from solver.tables import from_json
from tests.app.pages.railways.world import tiny_world
from tests.app.plans import BEST, with_duties
from tests.app.sites import Site, words
from tests.support.demo import example_tables

DEPOT = "Biwano"
ONE, TWO, FOUR = BEST.duties
# Duty 1 without its last two trains.
SHORTER_ONE = replace(ONE, legs=ONE.legs[:4], clock_out=(9 * 60 + 50) * 60)


@dataclass
class Scene:
    site: Site
    railway: int
    phase: int
    plan: int = 0

    @classmethod
    def on(cls, site):
        """The case's own rules are the railway's version 1."""
        with site.sessions.begin() as session:
            world = tiny_world(session)
            values, world.phase.relaxed_rules = world.phase.relaxed_rules, {}
            save_version(session, world.railway.id, values, None, "At first")
        scene = cls(site, world.railway.id, world.phase.id)
        scene.plan = scene.add_plan()
        return scene

    def practitioner(self, depot=DEPOT):
        return self.site.as_role("practitioner", [(self.railway, depot)])

    def add_plan(self, duties=BEST.duties, phase=None):
        with self.site.sessions.begin() as session:
            stored = phase_case(session, session.get(Phase, phase or self.phase))
            case = crew.read_case(from_json(stored.tables))
            record = judged_record(crew, case, with_duties(case, duties))
            return store_plans(session, stored, [record])[0].id

    def add_phase(self, weeks_later=1):
        with self.site.sessions.begin() as session:
            first, later = session.get(Phase, self.phase), timedelta(weeks=weeks_later)
            dates = first.starts_on + later, first.ends_on + later
            name = f"Week {weeks_later}"
            phase = add_phase(session, None, first.incident, first.basic_plan, name, *dates)
            add_timetable(session, None, phase, {"timetable": example_tables()["timetable"]})
            return phase.id

    def judge(self, duty, verdict, reason="", note="", plan=None, client=None):
        said = {"fine": "yes"} if verdict == "fine" else {"verdict": verdict, "reason": reason}
        path = f"/plans/{plan or self.plan}/review/duty"
        return (client or self.site).post(path, params={"duty": duty}, data=said | {"note": note})

    def marks(self, plan=None):
        with self.site.sessions() as session:
            return marks(session, session.get(StoredPlan, plan or self.plan))

    def rows(self, model):
        with self.site.sessions() as session:
            return session.scalars(select(model).order_by(model.id)).unique().all()

    def logged(self):
        return [entry.action for entry in self.rows(AuditEntry)]


class _Fields(HTMLParser):
    def __init__(self, form_id):
        super().__init__()
        self.found, self._id, self._inside, self._open = {}, form_id, False, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self._inside = given.get("id") == self._id
        elif not self._inside:
            return
        elif tag in ("select", "textarea"):
            self._open = tag, self.found.setdefault(given["name"], [])
            self._open[1].append("")
        elif tag == "option" and "selected" in given:
            self._open[1][-1] = given["value"]
        elif tag == "input" and (
            given["type"] in ("hidden", "text", "number") or "checked" in given
        ):
            self.found.setdefault(given["name"], []).append(given["value"])

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self._open[1][-1] += data.removeprefix("\n")

    def handle_endtag(self, tag):
        self._inside &= tag != "form"
        self._open = None if tag == "textarea" else self._open


def fields_of(response, form_id):
    """What a browser would send, with a list for each name."""
    parser = _Fields(form_id)
    parser.feed(response.text)
    assert parser.found, words(response)
    return parser.found

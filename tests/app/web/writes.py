"""For each route that writes, requests that succeed for an admin, on the synthetic examples."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta

from sqlalchemy import func, select

from app.models import (
    Absence,
    ApiToken,
    AttendanceUpload,
    BasicPlan,
    Correction,
    Cover,
    CrewMember,
    Loan,
    Mapping,
    Phase,
    Roster,
    SignIn,
    StoredCase,
    StoredPlan,
    Thread,
)
from app.services.cases.store import basic_case
from app.services.plans.record import judged_record
from app.services.plans.store import store_plans
from app.services.rosters.attendance import write_cells
from app.services.rosters.dates import today
from app.services.rosters.entries import Entry, Mark
from app.services.rules.store import save_version
from app.services.runs import lifecycle
from solver import crew, locos, shunting
from solver.tables import from_json, load_tables, zip_tables
from solver.tables.writing import csv_files
from tests.app.pages.crew.store import edit, saved, store, trip_of
from tests.app.pages.planners.steps import end_run, plan_case, upload_case
from tests.app.pages.railways.world import form_of, tiny_files
from tests.app.pages.replanning.world import without
from tests.app.pages.reviews.scene import fields_of
from tests.app.pages.rosters.world import CYCLE, SEPTEMBER, rostered_world, stored_plan
from tests.app.pages.uploads.flow import confirm
from tests.app.plans import BEST, FILES, finish_run
from tests.app.sites import case_files, id_in, words
from tests.solver.crew.exchange.feeds import valley, zipped
from tests.solver.locos.small_fleets import TINY, tiny_tables
from tests.solver.shunting.depots import MIDNIGHT, at, table

# Anyone may use these, or they store nothing.
EXEMPT = (
    "/sign-in",
    "/sign-in/demo",
    "/sign-out",
    "/set-up/{secret}",
    "/account/password",
    "/account/tokens",
    "/railways/{railway_id}/rules/preview",
    "/phases/{phase_id}/rules/preview",
    "/basic-plans/{basic_id}/learn/preview",
    "/api/v1/phases/{phase_id}/timetables/preview",
    "/api/v1/cases/{case_id}/tables/preview",
)

# What must not be archived, by its name in `full_world`.
RAILWAY = ("railway",)
INCIDENT = (*RAILWAY, "incident")
PHASE = (*INCIDENT, "phase")
BASIC = (*RAILWAY, "basic")
CASE = ("case",)
LOCO_CASE = (*INCIDENT, "loco_case")


def plan_with_a_frontier(site):
    """The ids of a shunting case of one task, and of its plan."""
    tables = table("walkways", "from,to,metres", "lounge,A,0") | table(
        "tasks", "task,train,kind,from,start,to,end", f"T,E,shunt,A,{at(0)},A,{at(5)}"
    )
    plan = shunting.Plan(
        duties=(shunting.Duty("1", MIDNIGHT, MIDNIGHT + 5, "1"),),
        assignments=(shunting.Assignment("1", "T", False, "1"),),
        frontier=(shunting.Point("1", 1, 0, 0.0),),
    )
    case = id_in(upload_case(site, "shunting", tables))
    return case, plan_case(site, case, plan, objective="balance")


def full_world(site):
    """One of everything. `world.ids` fills the routes' paths."""
    world = rostered_world(site)
    loco_case = id_in(upload_case(site, "locos", tiny_tables(), world.incident))
    depot_case, frontier = plan_with_a_frontier(site)
    world.plans = {
        "depot_case": frontier,
        "phase": int(stored_plan(site, world.phase).rpartition("/")[2]),
        "case": store(site),
        "loco_case": plan_case(site, loco_case, locos.read_plan(load_tables(TINY / "plan"))),
    }
    other = site.as_role("dispatcher")
    other.with_token()
    with site.sessions.begin() as session:
        rules = world.phase.relaxed_rules
        save_version(session, world.railway.id, rules | {"cost_ride": "0.2"}, None, "At first")
        save_version(session, world.railway.id, rules, None, "Later")
        snapshot = basic_case(session, session.get(BasicPlan, world.basic.id))
        record = judged_record(crew, crew.read_case(from_json(snapshot.tables)), BEST)
        world.plans["basic"] = store_plans(session, snapshot, [record])[0].id
        mapping = {"key": "column:timetable:Zug", "value": "train", "user_id": site.user.id}
        session.add(Mapping(railway_id=world.railway.id, **mapping))
        world.case = session.scalars(select(StoredCase).filter_by(name="Typhoon")).one()
        world.loco_case = session.get(StoredCase, loco_case)
        world.depot_case = session.get(StoredCase, depot_case)
        of_other = {"user_id": other.user.id}
        world.ids = {
            "railway_id": world.railway.id,
            "basic_id": world.basic.id,
            "incident_id": world.incident.id,
            "phase_id": world.phase.id,
            "roster_id": world.roster.id,
            "member_id": world.members["101"],
            "token_id": session.scalar(select(ApiToken.id).filter_by(**of_other)),
            "sign_in_id": session.scalar(select(SignIn.id).filter_by(**of_other)),
            "number": 1,
            "planner": "locos",
            **of_other,
        }
    return world


@dataclass(frozen=True)
class Write:
    """`first` is an admin's step before it, and gives more of the path's ids and form's fields.

    A case or a plan in the path is that of the last of `under`, or else of `of`.
    """

    route: str
    under: tuple[str, ...] = ()
    data: dict | None = None
    files: dict | None = None
    query: str = ""
    first: Callable = lambda _site, _ids: {}
    of: str = ""
    # The request is then the last step of the upload that this one begins.
    confirming: bool = False
    json: dict | None = None

    def __str__(self):
        return f"{self.route}{' (confirmed)' * self.confirming} {self.data or ''}"

    def prepare(self, site, world):
        """A function that sends it from a client."""
        of = self.of or next(reversed(self.under), "")
        ids = world.ids | {"plan_id": world.plans.get(of)}
        if of.endswith("case"):
            ids["case_id"] = getattr(world, of).id
        given = self.first(site, ids)
        in_path = re.findall(r"\{(\w+)\}", self.route)
        path = (self.route + self.query).format_map(ids | given)
        data = {name: value for name, value in given.items() if name not in in_path}
        data |= self.data or {}
        files = [("feed" if path == "/gtfs" else "files", f) for f in (self.files or {}).items()]
        if self.confirming:
            path = done(site.post(path, data=data, files=files)).headers["location"]
            use = re.search(r'name="use" value="(\w+)"', (preview := site.get(path)).text)
            assert use, (str(self), words(preview))
            data, files = {"use": use[1]}, None
        return lambda client: client.post(
            path, data=data or None, files=files or None, json=self.json
        )


def done(response):
    assert response.status_code < 400, words(response)
    return response


def upload(route, under, files, **more):
    begun = Write(route, under, files=files, **more)
    return begun, replace(begun, confirming=True)


def after(*steps, **given):
    """Steps are a path and a form each. `given` is for the request that follows them."""

    def first(site, ids):
        for path, form in steps:
            done(site.post(path.format_map(ids), data=form))
        return given

    return first


def fallen_ill(site, ids):
    """Duty 1 loses its crew member on a date on which 106 is spare."""
    with site.sessions.begin() as session:
        members = {m.number: m.id for m in session.scalars(select(CrewMember))}
        cells = {"103": Mark.LEAVE, "106": Mark.SPARE}
        write_cells(session, {(members[n], date(2026, 9, 7)): Entry(m) for n, m in cells.items()})
    return {"duty": "1 on 2026-09-07", "day": 1, "member": members["106"]}


def fallen_ill_alone(site, ids):
    fallen_ill(site, ids)
    return {}


def covered(site, ids):
    done(site.post("/plans/{plan_id}/cover".format_map(ids), data=fallen_ill(site, ids)))
    with site.sessions() as session:
        cover = session.scalars(select(Cover.id)).one()
    return {"cover_id": cover, "cover": cover}


def edited(site, ids):
    return {"plan_id": saved(edit(site, ids["plan_id"], "9M", source="1"))}


def overtaken(site, ids):
    return {"latest": edited(site, ids)["plan_id"]}


def locked(site, ids):
    with site.sessions() as session:
        target = session.get(StoredPlan, ids["plan_id"]).case.path
    run = id_in(site.post(f"{target}/runs", data={"previous": ids["plan_id"], "keep": "4"}))
    return {"plan_id": finish_run(site, run)[0]}


def commented(site, ids):
    done(site.post("/plans/{plan_id}/comments".format_map(ids), data={"text": "First"}))
    with site.sessions() as session:
        return {"thread_id": session.scalar(select(Thread.id))}


def running(site, ids):
    run = id_in(site.post("/phases/{phase_id}/runs".format_map(ids)))
    with site.sessions.begin() as session:
        lifecycle.claim(session, run)
    return {"run_id": run}


def begun(site, ids):
    path = "/phases/{phase_id}/timetables/new".format_map(ids)
    return {"upload_id": id_in(site.post(path, files={"files": next(iter(TIMETABLE.items()))}))}


MOMENT, KEY = {"moment": "2026-09-09T08:30"}, "4 on 2026-09-09"
CREW = f"?duty={KEY}"


def with_legs(site, ids):
    basic = "/basic-plans/{basic_id}".format_map(ids)
    done(site.upload(csv_files(crew.plan_tables(BEST)), to=f"{basic}/upload"))
    return {}


def board_opened(site, ids):
    with_legs(site, ids)
    path = "/incidents/{incident_id}/now".format_map(ids)
    return {"replan_id": id_in(site.post(path, data=MOMENT))}


def absent(site, ids):
    """Next week, for which the attendance table is rolled out."""
    first = today() + timedelta(7)
    with_legs(site, ids)
    for month in (first, first + timedelta(2)):
        done(site.post(f"/rosters/{ids['roster_id']}/roll-out?month={month:%Y-%m}"))
    form = SICK | {"first_day": first, "last_day": first + timedelta(1), "numbers": "101 103 105"}
    done(site.post("/railways/{railway_id}/absences".format_map(ids), data=form))
    with site.sessions() as session:
        return {"absence_id": session.scalar(select(func.min(Absence.id)))}


def left_with_nobody(site, ids):
    absent(site, ids)
    page = site.get("/railways/{railway_id}/absences".format_map(ids))
    return {"stretch": re.search(r'name="stretch" value="(.*?)"', page.text)[1]}


def corrected(site, ids):
    own = board_opened(site, ids)
    done(site.post(f"/replans/{own['replan_id']}/crew{CREW}", data={"said": "gone"}))
    with site.sessions() as session:
        return own | {"correction_id": session.scalar(select(Correction.id))}


def replanned(site, ids):
    own = board_opened(site, ids)
    run = id_in(site.post("/replans/{replan_id}/runs".format_map(own)))
    return own | {"plan": finish_run(site, run, without(KEY))[0], "reason": "No time to wait"}


def issued(site, ids):
    own = replanned(site, ids)
    done(site.post("/replans/{replan_id}/issue".format_map(own), data=own))
    return {"replan_id": own["replan_id"]}


def lessons_seen(site, ids):
    basic = "/basic-plans/{basic_id}".format_map(ids)
    with_legs(site, ids)
    return form_of(site.get(f"{basic}/learn")) | {"reason": "Our own plan"}


def feed_sent(site, _ids):
    return {"feed_id": id_in(site.post("/gtfs", files={"feed": next(iter(FEED.items()))}))}


def rule_checked(path):
    def first(site, ids):
        address = path.format_map(ids)
        typed = fields_of(site.get(address), "rule-form") | {"rule-cost_ride": "0.3"}
        return fields_of(site.post(address, data=typed), "rule-form") | {"csrf_token": ""}

    return first


def optimised(site, ids):
    run = id_in(site.post(f"/rosters/{ids['roster_id']}/cycle/draft"))
    return {"plan_id": end_run(site, run)[0]}


def in_archive(table, key):
    def first(site, ids):
        with site.sessions.begin() as session:
            row = session.get(table, ids[key])
            row.archived_at = row.created_at
        return {}

    return first


def on_the_basic_plan(_site, ids):
    return {"basic_plan": ids["basic_id"]}


NEW = {"edit_version": 0}
ARCHIVE, RENAMED = {"action": "archive"}, NEW | {"name": "Renamed"}
DAYS = {"starts_on": "2026-10-05", "ends_on": "2026-10-11"}
DAILY = {"crew": "conductors", "days": "daily"}
TURN = {"cell_name": "Spare", "cell_station": "B", "cell_start": "15:00", "cell_end": "16:00"}
SICK = {"numbers": "101", "kind": "sick", "first_day": "2026-09-08"}
MONTH = "?month=2026-10"
TIMETABLE = tiny_files("timetable")
BASIC_FILES = TIMETABLE | {"duties.csv": case_files("tiny")["basic_duties.csv"]}
LOCO_FILES = {"case.zip": zip_tables(tiny_tables())}
TYPES = {"types.csv": (TINY / "types.csv").read_bytes().replace(b"\nA,", b"\nA,1")}
FEED = {"valley.zip": zipped(valley())}
CLOSED = NEW | {"closed": json.dumps(["A", "B"]), "turning": list("BCDE")}


def holiday_timetable(site, ids):
    site.upload(TIMETABLE, to="/phases/{phase_id}/timetables/new".format_map(ids), days="holiday")
    return {"number": 2}


DRAFTED = after(("/phases/{phase_id}/closure", CLOSED), edit_version=1)
SENT, APPROVED = (
    ("/plans/{plan_id}/review-request", {}),
    ("/plans/{plan_id}/approval", {"depot": "Biwano"}),
)
SAVE_RULES = {"save": "yes", "reason": "Agreed"}

_ACCOUNTS = (
    Write("/users", data={"name": "Night desk", "role": "admin"}),
    Write("/users/{user_id}", data=NEW | {"name": "Night desk", "role": "admin", "active": "yes"}),
    Write("/users/{user_id}/link"),
    Write("/users/{user_id}/sessions/end"),
    Write("/sessions/{sign_in_id}/end"),
    Write("/tokens/{token_id}/revoke"),
)
# A thing's own settings and state stay open in the archive, as do those of an incident's phases.
_UPKEEP = (
    Write("/railways/{railway_id}/settings", (), RENAMED),
    Write("/railways/{railway_id}/state", (), ARCHIVE),
    Write("/incidents/{incident_id}/settings", RAILWAY, RENAMED),
    Write("/incidents/{incident_id}/state", RAILWAY, ARCHIVE),
    Write("/phases/{phase_id}/settings", RAILWAY, RENAMED | DAYS, first=on_the_basic_plan),
    Write("/phases/{phase_id}/state", RAILWAY, ARCHIVE),
    Write(
        "/phases/{phase_id}/state",
        (*INCIDENT, "basic"),
        {"action": "restore"},
        first=in_archive(Phase, "phase_id"),
    ),
    Write(
        "/basic-plans/{basic_id}/settings", RAILWAY, RENAMED | {"crew": "drivers", "days": "daily"}
    ),
    Write("/basic-plans/{basic_id}/state", RAILWAY, ARCHIVE, first=in_archive(Phase, "phase_id")),
    Write("/cases/{case_id}/settings", INCIDENT, RENAMED, of="loco_case"),
    Write("/cases/{case_id}/state", INCIDENT, ARCHIVE, of="loco_case"),
)
_RAILWAYS = (
    Write("/railways/new", data={"name": "Another"}),
    Write("/gtfs", files=FEED),
    Write(
        "/gtfs/{feed_id}/stations",
        data={
            "name": "Valley",
            "date": "2026-03-02",
            "route": "main",
            "depots": "C",
            "relief": "C",
        },
        first=feed_sent,
    ),
    Write(
        "/railways/{railway_id}/network/{table}",
        RAILWAY,
        NEW | {"from": "B", "to": "D", "mode": "bus", "minutes": "45", "anyway": "yes"},
        first=after(table="transfers"),
    ),
    *upload(
        "/railways/{railway_id}/upload",
        RAILWAY,
        {"transfers.csv": b"from,to,mode,minutes\nB,D,taxi,45\n"},
    ),
    Write("/railways/{railway_id}/depots/rename", RAILWAY, {"depot": "Biwano", "name": "Lake"}),
    Write("/railways/{railway_id}/mappings/forget", RAILWAY, {"mapping": 1}),
    Write(
        "/railways/{railway_id}/rules/edit",
        RAILWAY,
        SAVE_RULES,
        first=rule_checked("/railways/{railway_id}/rules/edit"),
    ),
    Write(
        "/railways/{railway_id}/rules/versions/{number}/restore",
        RAILWAY,
        {"base": 2, "reason": "Back"},
    ),
    Write(
        "/api/v1/railways/{railway_id}/limits",
        RAILWAY,
        json={"limits": [{"measure": "breaks", "max": 3}], "reason": "Agreed"},
    ),
    *upload("/railways/{railway_id}/basic-plans/new", RAILWAY, BASIC_FILES, data=DAILY),
    *upload("/basic-plans/{basic_id}/upload", BASIC, BASIC_FILES),
    Write(
        "/basic-plans/{basic_id}/learn",
        BASIC,
        {"save": "yes"},
        first=lessons_seen,
    ),
    Write("/basic-plans/{basic_id}/standby", BASIC, NEW | TURN),
    Write("/basic-plans/{basic_id}/adopt/{plan_id}", BASIC, {"anyway": "yes"}),
    Write("/railways/{railway_id}/incidents/new", RAILWAY, {"name": "Flood"}),
)
LOAN = {"first": "2026-09-07", "last": "2026-09-08"}


def with_a_host(site, ids):
    with site.sessions.begin() as session:
        if not session.get(Roster, 2):
            own = {"railway_id": ids["railway_id"], "basic_plan_id": ids["basic_id"]}
            session.add(Roster(id=2, depot="Akane", crew="drivers", starts_on=SEPTEMBER, **own))
    return {}


def with_a_loan(site, ids):
    with_a_host(site, ids)
    with site.sessions.begin() as session:
        dates = {"first_date": SEPTEMBER, "last_date": SEPTEMBER}
        session.add(loan := Loan(member_id=ids["member_id"], roster_id=2, **dates))
    return {"loan_id": loan.id}


def with_an_upload(site, ids):
    files = [("files", ("attendance.csv", b"employee,date,duty\n101,2026-12-07,off"))]
    path = f"/rosters/{ids['roster_id']}/upload"
    done(confirm(site, site.post(path, data={"month": "2026-12"}, files=files)))
    with site.sessions.begin() as session:
        return {"change_id": session.scalar(select(AttendanceUpload.id))}


_ROSTERS = (
    Write(
        "/railways/{railway_id}/rosters",
        BASIC,
        {"depot": "Biwano", "basic_plan": 1, "starts_on": "2026-09-01"},
        first=after(("/rosters/{roster_id}/delete", {})),
    ),
    Write("/rosters/{roster_id}/roll-out", RAILWAY, query=MONTH),
    Write("/rosters/{roster_id}/holidays", RAILWAY, NEW | {"holiday": 5}, query=MONTH),
    Write("/rosters/{roster_id}/cycle", RAILWAY, NEW | {"group": "", "duty-0": CYCLE[:-1]}),
    Write("/rosters/{roster_id}/cycle/draft", RAILWAY),
    Write("/rosters/{roster_id}/rules", RAILWAY, NEW | {"rule_pattern": "6+1"}),
    Write("/rosters/{roster_id}/adopt/{plan_id}", RAILWAY, NEW, first=optimised),
    Write("/rosters/{roster_id}/members", RAILWAY, NEW | {"employee": "201"}),
    Write("/rosters/{roster_id}/members/{member_id}", RAILWAY, NEW | {"day-7": "off"}, query=MONTH),
    Write(
        "/rosters/{roster_id}/settings", RAILWAY, NEW | {"basic_plan": 1, "starts_on": "2026-09-08"}
    ),
    Write("/rosters/{roster_id}/delete", RAILWAY),
    Write("/rosters/{roster_id}/members/{member_id}/skills", RAILWAY, NEW | {"skill": "emu"}),
    Write("/api/v1/members/{member_id}/skills", RAILWAY, json={"skills": [{"skill": "emu"}]}),
    Write(
        "/rosters/{roster_id}/loans", RAILWAY, LOAN | {"host": 2, "member": 1}, first=with_a_host
    ),
    Write(
        "/api/v1/members/{member_id}/loans",
        RAILWAY,
        json=LOAN | {"to_roster_id": 2},
        first=with_a_host,
    ),
    Write("/rosters/{roster_id}/loans/{loan_id}/end", RAILWAY, first=with_a_loan),
    Write("/api/v1/loans/{loan_id}/end", RAILWAY, json={}, first=with_a_loan),
    Write("/rosters/{roster_id}/uploads/{change_id}/undo", RAILWAY, first=with_an_upload),
    *upload(
        "/rosters/{roster_id}/upload",
        RAILWAY,
        {"crew_members.csv": b"employee,name\n201,Synthetic\n"},
        data={"month": "2026-10"},
    ),
)
_PHASES = (
    Write(
        "/incidents/{incident_id}/phases/new",
        (*INCIDENT, "basic"),
        DAYS | {"name": "Phase 2"},
        first=on_the_basic_plan,
    ),
    *upload("/phases/{phase_id}/timetables/new", PHASE, TIMETABLE),
    Write("/api/v1/phases/{phase_id}/timetables", PHASE, files=TIMETABLE),
    Write("/phases/{phase_id}/timetables/{number}/again", PHASE),
    Write("/phases/{phase_id}/timetables/{number}/withdraw", PHASE, first=holiday_timetable),
    Write("/phases/{phase_id}/conditions/{name}", PHASE, NEW, first=after(name="sections")),
    Write(
        "/phases/{phase_id}/conditions/{name}",
        PHASE,
        NEW | {"duty": "3"},
        first=after(name="unavailable"),
    ),
    Write(
        "/phases/{phase_id}/conditions/{name}",
        PHASE,
        NEW | {"cell_station": "A", "cell_beds": "1"},
        first=after(name="lodgings"),
    ),
    Write("/phases/{phase_id}/conditions/{name}", PHASE, NEW | TURN, first=after(name="standby")),
    Write(
        "/phases/{phase_id}/rules",
        PHASE,
        SAVE_RULES,
        first=rule_checked("/phases/{phase_id}/rules"),
    ),
    Write("/phases/{phase_id}/closure", PHASE, CLOSED),
    Write("/phases/{phase_id}/closure/draft", PHASE, {"adopt": "yes"}, first=DRAFTED),
    Write(
        "/phases/{phase_id}/closure/train",
        PHASE,
        {"do": "cancel"},
        query="?name=21D",
        first=DRAFTED,
    ),
    # Until it is used, an upload is its user's own.
    Write("/uploads/{upload_id}", files={"notes.csv": b"a,b\n"}, first=begun),
    Write("/uploads/{upload_id}/discard", first=begun),
)
_CASES = (
    *upload("/cases", (), case_files("tiny")),
    *upload("/planners/{planner}/new", INCIDENT, LOCO_FILES, query="?incident={incident_id}"),
    Write(
        "/api/v1/planners/{planner}/cases",
        INCIDENT,
        files=LOCO_FILES,
        query="?incident={incident_id}",
    ),
    *upload("/cases/{case_id}/tables", LOCO_CASE, TYPES),
    Write("/api/v1/cases/{case_id}/tables", LOCO_CASE, files=TYPES),
    Write("/cases/{case_id}/delays", LOCO_CASE, {"task": "4", "delay": "80"}),
    Write("/plans/{plan_id}/point", ("depot_case",), {"point": "1"}),
)
_RUNS = (
    Write("/phases/{phase_id}/runs", PHASE),
    Write("/phases/{phase_id}/plan-dates", PHASE, {"first": "2026-09-07", "last": "2026-09-08"}),
    Write("/api/v1/phases/{phase_id}/runs", PHASE),
    Write("/basic-plans/{basic_id}/runs", BASIC),
    Write("/cases/{case_id}/runs", CASE),
    Write("/cases/{case_id}/run", LOCO_CASE),
    Write("/api/v1/cases/{case_id}/runs", LOCO_CASE),
    # A run that was queued before the archiving can still be ended.
    *(
        Write(f"{api}/runs/{{run_id}}/{end}", first=running)
        for api in ("", "/api/v1")
        for end in ("stop", "cancel")
    ),
)
_CREW_PLANS = (
    Write("/plans/{plan_id}/edits", data={"how": "move", "trip": trip_of("9M"), "source": "1"}),
    Write("/plans/{plan_id}/unlock", data={"row": 1}, first=locked),
    Write("/plans/{plan_id}/undo", first=edited),
    Write("/plans/{plan_id}/restore", first=overtaken),
    Write("/plans/{plan_id}/review/duty", data={"fine": "yes"}, query="?duty=1"),
    Write("/plans/{plan_id}/review/rating", data={"efficiency": 3, "workload": 3, "fairness": 3}),
    Write("/plans/{plan_id}/review/next", data={"start": "yes"}),
)
_COMMENTS = (
    Write("/plans/{plan_id}/comments", data={"text": "Why?"}),
    Write("/plans/{plan_id}/comments/{thread_id}/replies", data={"text": "So."}, first=commented),
    Write(
        "/plans/{plan_id}/comments/{thread_id}/resolved", data={"resolved": "yes"}, first=commented
    ),
)
_PLANS = (
    *(replace(each, under=under) for each in _CREW_PLANS for under in (PHASE, BASIC, CASE)),
    *(replace(each, under=under) for each in _COMMENTS for under in (PHASE, BASIC, LOCO_CASE)),
    *upload("/phases/{phase_id}/plans", PHASE, FILES),
    *upload("/cases/{case_id}/plans", CASE, FILES),
    Write(
        "/plans/{plan_id}/standby",
        PHASE,
        {"take": "3", "duty": "3", "station": "B", "day_1": "14:00-16:00", "day_2": ""},
    ),
    Write("/plans/{plan_id}/cover", PHASE, first=fallen_ill),
    Write("/plans/{plan_id}/cover/undo", PHASE, first=covered),
    Write("/api/v1/plans/{plan_id}/covers", PHASE, first=fallen_ill_alone, json={"covers": "all"}),
    Write("/api/v1/plans/{plan_id}/covers/{cover_id}/undo", PHASE, first=covered),
    Write(SENT[0], PHASE),
    Write(SENT[0], PHASE, {"withdraw": "yes"}, first=after(SENT)),
    Write(APPROVED[0], PHASE, APPROVED[1], first=after(SENT)),
    Write(APPROVED[0], PHASE, APPROVED[1] | {"withdraw": "yes"}, first=after(SENT, APPROVED)),
    Write("/plans/{plan_id}/publish", PHASE, {"reason": "No time to wait"}),
)
_FROM_NOW = (
    Write("/incidents/{incident_id}/now", INCIDENT, MOMENT, first=with_legs),
    *upload("/incidents/{incident_id}/now", INCIDENT, TIMETABLE, data=MOMENT, first=with_legs),
    Write("/replans/{replan_id}/runs", PHASE, first=board_opened),
    Write("/replans/{replan_id}/crew", PHASE, {"said": "gone"}, query=CREW, first=board_opened),
    Write("/replans/{replan_id}/corrections/{correction_id}/undo", PHASE, first=corrected),
    Write("/replans/{replan_id}/issue", PHASE, first=replanned),
    Write("/replans/{replan_id}/calls", PHASE, {"duty": KEY, "told": "yes"}, first=issued),
)
_ABSENCES = (
    Write("/railways/{railway_id}/absences", RAILWAY, SICK),
    Write("/railways/{railway_id}/absences/mend", RAILWAY, first=left_with_nobody),
    Write("/absences/{absence_id}/end", RAILWAY, {"last_day": "2199-01-01"}, first=absent),
    Write("/absences/{absence_id}/withdraw", RAILWAY, first=absent),
    Write(
        "/api/v1/railways/{railway_id}/absences",
        RAILWAY,
        json={"employees": ["101"], "first_day": "2026-09-08"},
    ),
    Write(
        "/api/v1/railways/{railway_id}/unstaffed/mend",
        RAILWAY,
        first=lambda site, ids: absent(site, ids) and {},
    ),
    Write("/api/v1/absences/{absence_id}/end", RAILWAY, json={"last_day": None}, first=absent),
    Write("/api/v1/absences/{absence_id}/withdraw", RAILWAY, first=absent),
)
WRITES = (
    *_ABSENCES,
    *_FROM_NOW,
    *_ACCOUNTS,
    *_UPKEEP,
    *_RAILWAYS,
    *_ROSTERS,
    *_PHASES,
    *_CASES,
    *_RUNS,
    *_PLANS,
)

"""Skills by person and loans, from their pages and the API through to a case and a notice."""

from datetime import timedelta

import pytest

from app.core.tables import table_of
from app.models import Phase, Railway, Roster
from app.printing.crew import wording
from app.services.incidents.assembly import phase_tables
from app.services.incidents.span_assembly import span_tables
from app.services.incidents.spans import span_of
from app.services.plans.crew_plan import crew_plan
from app.services.rosters.dates import today
from app.services.rosters.lookup import books_of, crew_schedules
from solver import crew
from solver.crew.reading.knowledge import KNOWLEDGE
from solver.tables import to_json
from tests.app.pages.dates.world import looked_up, sep
from tests.app.pages.rosters.world import (
    CYCLE,
    relax,
    rostered_world,
    stored_plan,
    two_depots,
    upload,
    week,
)
from tests.app.pages.uploads.flow import confirm
from tests.app.sites import words

MONTH = "?month=2026-09"


@pytest.fixture
def world(site):
    return two_depots(site, rostered_world(site))


def know(site, *rows):
    with site.sessions.begin() as session:
        railway = session.get(Railway, 1)
        railway.tables = railway.tables | to_json({"knowledge": table_of(KNOWLEDGE, rows)})


def record(site, world, number, **skills):
    body = {"skills": [{"skill": name, "expires": last} for name, last in skills.items()]}
    return site.with_token().post(f"/api/v1/members/{world.members[number]}/skills", json=body)


def case_of(site, world, dated=True):
    with site.sessions.begin() as session:
        phase = session.get(Phase, world.phase.id)
        span = span_of(session, phase, sep(8), sep(11))
        return crew.read_case(span_tables(session, span) if dated else phase_tables(session, phase))


def type_in(site, world, number, **days):
    roster = world.akane if number == "901" else world.roster
    path = f"{roster.path}/members/{world.members[number]}{MONTH}"
    version = site.get(path).text.partition('name="edit_version" value="')[2].partition('"')[0]
    fields = {name.replace("d", "day-"): text for name, text in days.items()}
    return site.post(path, data={"edit_version": version, **fields})


def lend(site, world, first, last, number="101"):
    form = {"member": world.members[number], "host": world.akane.id}
    return site.post(
        f"{world.roster.path}/loans", data=form | {"first": sep(first), "last": sep(last)}
    )


def disposal(site, roster, day):
    with site.sessions.begin() as session:
        (book,) = books_of(session, [session.get(Roster, roster.id)], sep(1), sep(30))
        return {member.number: entry.text for member, entry in book.at_disposal(sep(day))}


def test_a_duty_has_the_skills_of_whoever_holds_it_that_date(site, world):
    """101 holds duty 2 on the 8th, 1 on the 9th, and overnight duty 4 from the 10th."""
    know(site, {"skill": "emu"}, {"skill": "diesel", "duty": "2"}, {"skill": "hill", "duty": "1"})
    untouched = case_of(site, world)
    assert all(row.dates is None for row in untouched.knowledge)
    record(site, world, "101", emu="2026-09-10", diesel=None)
    case = case_of(site, world)
    assert case.skills("Biwano", "2", sep(8)) == {"emu", "diesel"}
    assert case.skills("Biwano", "1", sep(9)) == {"emu", "diesel", "hill"}
    # It does not last through the second day, although everyone else has it.
    assert case.skills("Biwano", "4", sep(10)) == {"diesel"}
    assert case.skills("Biwano", "4", sep(9)) == case.skills("Akane", "A1", sep(10)) == {"emu"}
    # The roster now records diesel by person, so the duty's row vouches for nobody.
    assert case.skills("Biwano", "2", sep(9)) == {"emu"}
    repeating = case_of(site, world, dated=False)
    assert [repeating.skills("Biwano", duty) for duty in "124"] == [{"emu", "hill"}, {"emu"}, set()]


def test_a_skill_takes_the_railways_spelling_however_it_comes(site, world):
    know(site, {"skill": "Hill line"}, {"skill": "EMU"}, {"skill": "emu"})
    record(site, world, "101", **{"hill line": "2026-09-01", "Emu": None})
    form = {"edit_version": 0, "skill": "HILL LINE", "expires": ""}
    site.post(f"{world.roster.path}/members/{world.members['102']}/skills", data=form)
    confirm(site, upload(site, world, member_skills="employee,skill\n103,hill Line"))
    people = site.with_token().get(f"/api/v1/rosters/{world.roster.id}/members").json()["items"]
    spelt = [[each["skill"] for each in one["skills"]] for one in people[:3]]
    assert spelt == [["Emu", "Hill line"], ["Hill line"], ["Hill line"]]
    assert "Hill line" not in case_of(site, world).skills("Biwano", "2", sep(8))


def test_skills_are_typed_uploaded_listed_and_exported(site, world):
    path, soon = (
        f"{world.roster.path}/members/{world.members['101']}/skills",
        today() + timedelta(9),
    )
    form = {"edit_version": 0, "skill": ["Ｅ２３３", "a;b", "E233"], "expires": [soon, "", "soon"]}
    refused = site.post(path, data=form)
    assert refused.status_code == 422
    assert "“a;b” is not one skill" in words(refused)
    assert "“E233” is listed twice" in words(refused)
    assert site.post(path, data=form | {"remove": [1, 2]}).status_code == 303
    assert site.post(path, data=form | {"remove": [1, 2]}).status_code == 409

    table = "社員番号,氏名,資格,有効期限\n102,,diesel;E233,2020/3/31\n103,,E233,無期限"
    confirm(site, upload(site, world, sheet=table))
    said = words(site.get(f"{world.railway.path}/network/knowledge"))
    assert "diesel 102 Synthetic Two Depot Biwano Expired after" in said
    assert "E233 101 架空 一郎 Depot Biwano Expires after" in said
    assert "diesel No train or station Nobody" in said
    assert "E233 No train or station 2 crew members" in said

    api = site.with_token()
    before = api.get(f"/api/v1/rosters/{world.roster.id}/members").json()["items"]
    assert before[0]["skills"] == [{"skill": "E233", "expires": soon.isoformat()}]
    book = site.get(f"{world.roster.path}/tables.xlsx?month=2026-10").content
    assert record(site, world, "102").json()["skills"] == []
    assert record(site, world, "102", **{" ": None}).status_code == 422
    files = [("files", ("roster.xlsx", book))]
    sent = site.post(f"{world.roster.path}/upload", data={"month": "2026-10"}, files=files)
    assert "0 cells change" in words(site.get(sent.headers["location"]))
    confirm(site, sent)
    assert api.get(f"/api/v1/rosters/{world.roster.id}/members").json()["items"] == before


def test_a_lent_person_is_the_other_depots_and_keeps_their_skills_and_rest(site, world):
    know(site, {"skill": "main", "depot": "Biwano"}, {"skill": "yard", "depot": "Akane"})
    relax(site, world.phase, min_home_rest="660")
    said = words(site.get(lend(site, world, 8, 10).headers["location"]))
    assert (
        "no longer hold these duties: 2 on Tue 8 Sep, 1 on Wed 9 Sep, and 4 on Thu 10 Sep" in said
    )
    assert week(site, world, "101") == "3 spare spare spare spare off off"
    assert "101" not in disposal(site, world.roster, 8)
    assert disposal(site, world.akane, 8) == {"901": "A1", "101": "spare"}
    assert disposal(site, world.akane, 11) == {"901": "A1"}
    assert "already lent" in words(lend(site, world, 10, 12))
    assert "but on that date they are lent to Akane" in words(type_in(site, world, "101", d9="1"))

    # Akane's own table gives them its duty, and has no say in their other dates.
    grid = "employee,name,7,8,9\n901,,A1,off,A1\n101,架空 一郎,,A1,spare"
    files = [("files", ("attendance.csv", grid.encode()))]
    confirm(site, site.post(f"{world.akane.path}/upload", data={"month": "2026-09"}, files=files))
    assert week(site, world, "101") == "3 A1 spare spare spare off off"
    said = words(site.get(world.akane.path + MONTH))
    assert "101 架空 一郎 Borrowed from depot Biwano A1 ! spare spare" in said
    assert "101 架空 一郎 has 8:40 at home before duty A1. The rule is 11:00." in said
    assert "Nobody holds" not in said
    assert "Tue 8 Sep: Nobody holds duty 2." in words(site.get(world.roster.path + MONTH))
    case = case_of(site, world)
    assert [case.skills("Akane", "A1", sep(day)) for day in (8, 9)] == [{"main"}, {"yard"}]

    def notice(session, stored):
        (own,) = (one for one in crew_schedules(session, stored) if one.number == "101")
        day = own.days[1]
        return own.depot, day.duty, list(wording.remarks(crew_plan(stored), day, []))

    plan = stored_plan(site, world.phase)
    assert looked_up(site, plan, notice) == ("Biwano", "A1", ["Lent to depot Akane"])
    assert "Borrowed from depot Biwano" in words(site.get(f"{plan}/crews?depot=Akane"))


def test_a_loan_that_ends_gives_back_the_duties_that_nobody_has_taken(site, world):
    api, dates = site.with_token(), {"first": "2026-09-07", "last": "2026-09-10"}
    path = f"/api/v1/members/{world.members['101']}/loans"
    for field, value, said in (
        ("to_roster_id", world.roster.id, "Choose another depot"),
        ("last", "2026-09-06", "before the first"),
        ("first", "7 Sep", "Give a date such as"),
    ):
        body = dates | {"to_roster_id": world.akane.id, field: value}
        (fault,) = api.post(path, json=body).json()["faults"]
        assert (fault["table"], fault["column"], fault["value"]) == ("body", field, str(value))
        assert said in fault["message"]
    loan = api.post(path, json=dates | {"to_roster_id": world.akane.id}).json()
    assert loan["given_up"][0] == ["2026-09-07", "3"]
    type_in(site, world, "101", d8="A1")
    type_in(site, world, "106", d9="1")
    site.post(f"{world.roster.path}/roll-out{MONTH}")
    ended = api.post(f"/api/v1/loans/{loan['id']}/end", json={"last": "2026-09-08"})
    assert ended.json()["last"] == "2026-09-08"
    assert week(site, world, "101") == "spare A1 spare 4 ~ off off"
    site.post(f"{world.akane.path}/loans/{loan['id']}/end")
    assert week(site, world, "101") == "3 2 spare 4 ~ off off"
    assert api.get(f"/api/v1/rosters/{world.akane.id}/loans").json()["items"] == []


def test_another_depots_duty_in_a_cell_lends_its_holder_for_it(site, world):
    saved = type_in(site, world, "901", d7="4", d8="~")
    assert "901 Akane One is lent to depot Biwano" in words(site.get(saved.headers["location"]))
    assert [disposal(site, world.roster, day).get("901") for day in (7, 8, 9)] == ["4", "~", None]
    assert disposal(site, world.akane, 8) == {}
    assert "104 and 901 Akane One hold duty 4 together" in words(
        site.get(world.roster.path + MONTH)
    )
    site.post(f"{world.roster.path}/roll-out{MONTH}", data={"overwrite": "yes"})
    assert week(site, world, "101") == " ".join(CYCLE)

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.models import Phase
from app.services.incidents.assembly import phase_tables
from app.services.incidents.stamps import stamps
from solver import crew
from tests.app.pages.railways.world import form_of, plan_phase, stored_world, tiny_files
from tests.app.pages.rosters.world import rostered_world
from tests.app.sites import eventually, id_in, words

NEW = "/incidents/1/phases/new"
TIMETABLE = tiny_files("timetable")["timetable.csv"]
# 3M and 4M do not run, 9M is later, 14M stops on the way, and 30M crosses the closed section.
CHANGED = (
    b"\n".join(row for row in TIMETABLE.split(b"\n") if not row.startswith((b"3M", b"4M")))
    .replace(b"12:30", b"12:35")
    .replace(b"14M,A,22:20", b"14M,C,22:10")
) + b"30M,C,,15:00,U3\n30M,D,15:20,,U3\n"


@pytest.fixture
def world(site):
    return stored_world(site)


def case_of(site, phase_id=1):
    with site.sessions() as session:
        phase = session.get(Phase, phase_id)
        return phase, crew.read_case(phase_tables(session, phase))


def save(site, name, phase_id=1, **fields):
    path = f"/phases/{phase_id}/conditions/{name}"
    return site.post(path, data=form_of(site.get(path)) | fields)


def upload(site, timetable, phase_id=1, **fields):
    files = {"timetable.csv": timetable}
    return site.upload(files, to=f"/phases/{phase_id}/timetables/new", **fields)


def test_dates_that_cannot_be_are_named_and_the_form_is_kept(site, world):
    for first, last, fault in (
        ("2026-09-13", "2026-09-20", "First day 2026-09-13 The dates overlap “Phase 1”"),
        ("2026-09-01", "2026-09-07", "Last day 2026-09-07 The dates overlap"),
        ("2026-09-01", "2026-09-30", "The dates overlap"),
        ("2026-09-09", "2026-09-09", "The dates overlap"),
        ("2026-10-02", "2026-10-01", "It is before the first day"),
        ("2026-10-01", "2027-10-02", "at most 366 days"),
        ("2026-02-30", "9999-12-31", "2 faults to fix"),
    ):
        form = form_of(site.get(NEW)) | {"starts_on": [first], "ends_on": [last]}
        refused = site.post(NEW, data=form)
        assert fault in words(refused)
        assert form_of(refused) == form
    assert site.post(
        NEW, data=form | {"starts_on": "2026-09-06", "ends_on": "2026-09-06"}
    ).is_redirect


def test_a_basic_plan_or_a_phase_of_another_railway_cannot_be_chosen(site, world):
    other = stored_world(site, "Another")
    for field in ({"basic_plan": other.basic.id}, {"copy_of": other.phase.id}):
        refused = site.post(NEW, data=form_of(site.get(NEW)) | field)
        assert "Choose one from the list" in words(refused)


def test_two_people_cannot_take_the_same_dates_at_once(site, world):
    form, clients = form_of(site.get(NEW)), [site.as_role("dispatcher") for _ in range(4)]

    def add(client):
        return client.post(NEW, data=form | {"name": client.user.name}).status_code

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(add, clients)) == [303, 422, 422, 422]


def test_conditions_reach_the_case_and_a_copy_takes_them_all(site, world):
    taxi = {"cell_from": "A", "cell_to": "Q", "cell_mode": "bus", "cell_minutes": "80"}
    assert "transfers 1 to Q is not in the stations" in words(save(site, "transfers", **taxi))
    assert "9 is not a basic duty" in words(save(site, "unavailable", duty="9"))
    assert "no such section" in words(save(site, "sections", one="A", other="E", closed="1"))
    assert save(site, "transfers", **taxi | {"cell_to": "E"}).is_redirect
    assert save(site, "unavailable", duty="3").is_redirect
    assert save(site, "sections", closed="1").is_redirect
    phase, case = case_of(site)
    assert phase.closed_sections == [["A", "B"]]
    assert [way.mode for way in case.transfers] == ["taxi", "bus"]
    assert [duty.available for duty in case.basic_duties.values()] == [True, True, False, True]

    blank = {"transfers.csv": b"from,to,mode,minutes\n", "unavailable.csv": b"duty,depot\n"}
    assert site.upload(tiny_files("timetable") | blank, to="/phases/1/timetables/new").is_redirect
    assert case_of(site)[1] == case

    copy, copied = case_of(site, id_in(site.post(NEW, data=form_of(site.get(NEW)))))
    assert (copy.name, str(copy.starts_on), str(copy.ends_on)) == (
        "Phase 2",
        "2026-09-14",
        "2026-09-20",
    )
    assert (copied, copy.closed_sections) == (case, phase.closed_sections)
    assert "Copied from “Phase 1”" in site.read(copy.path)
    save(site, "unavailable", copy.id, duty=[])
    assert case_of(site)[1] == case

    empty = id_in(site.post(NEW, data=form_of(site.get(NEW)) | {"copy_of": ""}))
    assert "Next: the temporary timetable" in site.read(f"/phases/{empty}")
    assert "this table is missing" in words(site.post(f"/phases/{empty}/runs"))


def test_a_guessed_transfer_is_marked_until_it_is_changed(site, world):
    guessed = b"from,to,mode,minutes,estimate\nB,D,taxi,50,\nA,E,taxi,70,yes\n"
    site.upload(tiny_files("timetable") | {"transfers.csv": guessed}, to="/phases/1/timetables/new")
    save(site, "transfers")
    assert "Extra transfers A–E, taxi, 70 min Estimate Edit" in site.read("/phases/1")
    save(site, "transfers", cell_minutes="65")
    assert "Extra transfers A–E, taxi, 65 min Edit" in site.read("/phases/1")


def test_the_second_to_save_a_condition_is_told_and_keeps_their_ticks(site, world):
    path = "/phases/1/conditions/unavailable"
    form = form_of(site.get(path)) | {"duty": ["1", "2"]}
    save(site.as_role("dispatcher"), "unavailable", duty="3")
    told = site.post(path, data=form)
    assert (told.status_code, form_of(told)["duty"]) == (409, ["1", "2"])
    assert not case_of(site)[1].basic_duties["3"].available


def test_a_new_timetable_is_a_version_and_the_page_says_what_was_read(site, world):
    run, plan = plan_phase(site, world.phase)
    assert "1 isolated section" in site.read("/phases/1")
    assert "Daimon (D) – Enoki (E): Crews can get there by taxi" in site.read("/phases/1")
    unknown = words(upload(site, TIMETABLE.replace(b"1M,A", b"1M,X")))
    assert "X timetable.csv, row 2, station" in unknown
    assert upload(site, CHANGED, note="From control, 22:10").is_redirect
    page = site.read("/phases/1")
    assert "Trains 13 Normally 14" in page
    assert (
        "Not running 2 Cut short 0 Other stops 1 Other times 1 Added trains 1 As before 10" in page
    )
    assert "closed sections. Check the timetable, or reopen the sections. Chidori (C)" in page
    assert "No section is isolated" in page
    assert "Version 2 In force 13 trains" in page
    assert "From control, 22:10 Version 1 14 trains" in page
    assert "Older timetable" in site.read("/")
    listed = site.read("/phases/1/timetables/2?against=1&change=retimed")
    assert "9M Other times B 12:30 → C 13:00 2 calls B 12:35" in listed
    assert "30M" not in listed
    assert "Timetable Version 1 Labour rules The defaults" in site.read(f"/runs/{run}")

    assert site.post("/phases/1/timetables/1/again").is_redirect
    page = site.read("/phases/1")
    assert "Version 3 In force 14 trains" in page
    assert f"since plan {plan} was made" not in page


def test_closed_sections_follow_the_timetable_until_someone_sets_them(site, world):
    phase = id_in(site.post(NEW, data=form_of(site.get(NEW)) | {"copy_of": ""}))
    main_line = TIMETABLE.partition(b"21D")[0]
    upload(site, main_line, phase)
    assert case_of(site, phase)[0].closed_sections == [["D", "E"]]
    upload(site, TIMETABLE, phase)
    assert case_of(site, phase)[0].closed_sections == []
    save(site, "sections", phase, closed="2")
    upload(site, main_line, phase)
    assert case_of(site, phase)[0].closed_sections == [["B", "C"]]


def test_trips_that_no_crew_can_reach_are_known_before_any_run(site, world):
    path = "/railways/1/network/transfers"
    site.post(path, data=form_of(site.get(path)) | {"remove": "1"})
    save(site, "unavailable", duty="4")
    assert "Nothing leads there" in site.read("/phases/1")
    answer = eventually(lambda: words(site.get("/phases/1/unreachable")))
    assert "4 trips that no crew can reach" in answer
    assert "21D D 10:00 → D 11:00 No crew can get to Daimon (D)" in answer
    assert "14M B 21:40 → A 22:20 The crews have run out" in answer
    assert answer in site.read("/phases/1")


def test_lists_take_as_many_queries_however_long_they_are(site, world):
    def queries():
        with site.counting_queries() as made:
            for path in ("/", "/railways/1", "/incidents/1", "/phases/1"):
                site.read(path)
        return len(made)

    plan_phase(site, world.phase)
    few = queries()
    for number in range(3):
        plan_phase(site, stored_world(site, f"Railway {number}").phase)
        plan_phase(site.as_role("dispatcher"), world.phase)
        copy = id_in(site.post(NEW, data=form_of(site.get(NEW))))
        site.post(f"/phases/{copy}/runs")
    assert queries() == few


def test_a_phases_stamp_looks_at_every_table_that_its_case_is_read_from(site):
    phase = rostered_world(site).phase
    with site.sessions() as session:
        own = session.get(Phase, phase.id)
        with site.counting_queries() as reading:
            phase_tables(session, own)
        with site.counting_queries() as stamping:
            stamps(session, [own])
    read, stamped = (
        {*re.findall(r"(?:FROM|JOIN) (\w+)", " ".join(q))} for q in (reading, stamping)
    )
    # A plan, its run and its case never change, and the last two only come along with a plan.
    assert "attendance" in read
    assert read - stamped <= {"plans", "runs", "cases", "users", "chosen_points"}

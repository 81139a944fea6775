"""The form must freeze exactly the input that it describes."""

import html
import re

import pytest
from sqlalchemy import select, text

from app.models import Run
from solver import crew
from solver.tables import from_json
from tests.app.plans import BEST, FILES, finish_run
from tests.app.sites import id_in, words

PLAN_FILES = [("plan_files", file) for file in FILES.items()]


def frozen(site, run_id):
    with site.sessions() as session:
        run = session.get(Run, run_id)
        return run, crew.read_case(from_json(run.tables), run.overrides)


def trip_locks(*rows):
    names = ("lock_action", "lock_train", "lock_from", "lock_duty", "lock_depot")
    return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))


@pytest.fixture
def case(site):
    return site.add_case()


@pytest.fixture
def plan(site, case):
    return finish_run(site, site.start_run(case))[0]


def test_an_untouched_form_asks_for_fewest_crews(site, case):
    run, read = frozen(site, site.start_run(case))
    assert (run.title, run.seed, run.time_limit) == ("Fewest crews", 0, None)
    assert (read.rules.goal, read.locks, read.previous) == ("fewest_crews", (), ())


def test_lighter_duties_takes_its_settings_and_other_aims_leave_them(site, case):
    form = {"spare_days_percent": "25", "cost_early_hour": "0.5", "seed": "7", "time_limit": "9"}
    form |= {"cap_depot": "Biwano", "cap_days": "5"}
    run, read = frozen(site, site.start_run(case, goal="lighter_duties", **form))
    assert (run.title, run.seed, run.time_limit) == ("Lighter duties", 7, 9)
    assert (read.rules.spare_days_percent, read.rules.cost_early_hour) == (25, 0.5)
    assert read.depots["Biwano"].rules.max_working_days == 5
    run, _ = frozen(site, site.start_run(case, goal="trade_offs", **form))
    assert run.overrides == {"goal": "trade_offs"}


def test_caps_are_suggested_from_the_latest_plan_for_fewest_crews(site, case):
    assert "Fewest crews took" not in site.read(f"/cases/{case}")
    finish_run(site, site.start_run(case, goal="fewest_crews"))
    assert "Fewest crews took 4. Try 5." in site.read(f"/cases/{case}")


def test_least_change_takes_a_stored_plan_of_any_case(site, plan):
    next_phase = site.add_case(name="Next phase")
    _, read = frozen(site, site.start_run(next_phase, goal="least_change", previous=plan))
    assert (read.rules.goal, read.previous) == ("least_change", BEST.duties)


def test_least_change_takes_a_downloaded_plan(site, case, plan):
    files = {"plan_files": ("plan.zip", site.get(f"/plans/{plan}/plan.zip").content)}
    form = {"goal": "least_change", "previous": "upload"}
    _, read = frozen(site, id_in(site.post(f"/cases/{case}/runs", data=form, files=files)))
    assert read.previous == BEST.duties


def test_an_uploaded_plan_survives_a_fault_elsewhere_on_the_form(site, case):
    form = {"goal": "least_change", "previous": "upload"}
    refused = site.post(f"/cases/{case}/runs", data=form | {"seed": "x"}, files=PLAN_FILES)
    assert "Kept from before: duties.csv, legs.csv" in words(refused)
    for name, value in re.findall(r'name="(upload_\w+)" value="([^"]*)"', refused.text):
        form.setdefault(name, []).append(html.unescape(value))
    assert frozen(site, site.start_run(case, **form))[1].previous == BEST.duties


def test_locks_and_unavailable_crews_become_tables(site, case, plan):
    locks = trip_locks(
        ("assign", "21D", "D", "2", ""),
        ("forbid", "11M", "", "", "Biwano"),
        ("assign",) + ("",) * 4,
    )
    run = site.start_run(case, previous=plan, keep=["1"], unavailable_duty=["3"], **locks)
    _, read = frozen(site, run)
    train_of = {index: trip.sections[0].train for index, trip in enumerate(read.trips)}
    assert [(x.row, x.action, x.duty, x.depot, train_of.get(x.trip)) for x in read.locks] == [
        (1, "assign", "2", None, "21D"),
        (2, "forbid", None, "Biwano", "11M"),
        (3, "keep", "1", None, None),
    ]
    assert [name for name, duty in read.basic_duties.items() if not duty.available] == ["3"]
    _, read = frozen(site, site.start_run(case, unavailable_depot="Biwano"))
    assert not read.depots["Biwano"].available


def test_the_form_adds_to_the_cases_own_locks(site):
    case = site.add_case(locks="Train,Action,Duty\n3M,forbid,2\n", unavailable="duty\n3\n")
    form = trip_locks(("forbid", "3M", "", "1", "")) | {"unavailable_duty": "4"}
    _, read = frozen(site, site.start_run(case, **form))
    assert [(lock.row, lock.duty) for lock in read.locks] == [(2, "2"), (3, "1")]
    assert [duty.available for duty in read.basic_duties.values()] == [True, True, False, False]


def test_faults_come_together_with_the_input_kept_and_nothing_queued(site, case):
    form = {"goal": "lighter_duties", "spare_days_percent": "lots", "seed": "-1"}
    form |= {"time_limit": "nan", "cap_depot": "Biwano", "cap_days": "2.5", "unavailable_duty": "3"}
    response = site.post(
        f"/cases/{case}/runs", data=form | trip_locks(("forbid", "3N", "", "1", ""))
    )
    assert response.status_code == 422
    for fault in ("Seed -1", "Time limit nan", "Spare working days lots", "locks 1 train 3N"):
        assert fault in words(response)
    assert "Working days at depot Biwano 2.5 is not a whole number" in words(response)
    for kept in ('"lighter_duties" checked', '"3" checked', '"forbid" selected', 'value="3N"'):
        assert kept in response.text
    with site.sessions() as session:
        assert session.scalar(select(Run)) is None
        assert session.scalar(text("SELECT count(*) FROM procrastinate_jobs")) == 0


@pytest.mark.parametrize(
    ("form", "fault"),
    [
        ({"goal": "least_change"}, "Least change needs a plan to stay close to"),
        ({"goal": "least_change", "previous": "upload"}, "choose the plan’s duties and legs"),
        ({"previous": "upload", "upload_name": "a.csv", "upload_data": "a"}, "choose the plan"),
        ({"previous": "99"}, "99 is not a stored plan"),
        ({"previous": "9" * 30}, "is not a stored plan"),
        ({"goal": "fastest"}, "Aim fastest"),
        ({"keep": "1"}, "previous plan"),
        (
            trip_locks(("assign", "3M", "", "1", ""), ("forbid", "3M", "", "1", "")),
            "row 1 assigns it to duty 1",
        ),
    ],
)
def test_a_choice_that_cannot_work_is_named(site, case, form, fault):
    response = site.post(f"/cases/{case}/runs", data=form)
    assert response.status_code == 422
    assert fault in words(response).partition("Plan the duties")[0]


def test_a_fault_in_an_uploaded_plan_names_its_file_and_row(site, case):
    files = [PLAN_FILES[0], ("plan_files", ("legs.csv", FILES["legs.csv"].replace(b"7:10", b"?")))]
    form = {"goal": "least_change", "previous": "upload"}
    page = words(site.post(f"/cases/{case}/runs", data=form, files=files, follow_redirects=True))
    assert "1 fault to fix" in page
    assert "legs.csv 3 start ?" in page


def test_the_form_can_start_from_a_run_or_a_plan(site, case, plan):
    run = site.start_run(case, goal="trade_offs", seed="42")
    again = site.get(f"/cases/{case}?run={run}").text
    assert '"trade_offs" checked' in again
    assert 'name="seed" value="42"' in again
    close_to = site.get(f"/cases/{case}?plan={plan}").text
    assert '"least_change" checked' in close_to
    assert f'value="{plan}" selected' in close_to


def test_the_duties_offered_for_keeping_are_the_chosen_plans(site, case, plan):
    assert site.read(f"/cases/{case}/keepable?previous={plan}") == "1 2 4"
    assert "Pick an earlier plan" in site.read(f"/cases/{case}/keepable")

"""The review of a dated plan: each distinct duty once, and none that is past or kept."""

from sqlalchemy import select

from app.models import Run
from solver import crew
from solver.crew.dates import dated
from solver.tables import from_json
from tests.app.pages.crew.dated import LIKE, MON, TUE, WED, from_now, like_dates, trip_on
from tests.app.pages.crew.store import listed, saved
from tests.app.pages.reviews.scene import fields_of
from tests.app.sites import id_in


def judge(site, plan, key, **said):
    return site.post(f"{plan}/review/duty", params={"duty": key}, data=said or {"fine": "yes"})


def test_a_verdict_and_a_comment_hold_on_every_date_that_has_the_duty(site):
    plan = like_dates(site)
    assert "0 of 3 judged" in site.read(f"{plan}/review")
    assert "Holds on Mon 2 Mar to Wed 4 Mar" in site.read(
        f"{plan}/review/duty?duty={dated('1', TUE)}"
    )

    after = judge(site, plan, dated("1", TUE), verdict="unworkable", reason="workload")
    assert "duty=2+on+2026-03-02" in after.headers["location"]
    review = site.read(f"{plan}/review")
    assert "1 of 3 judged" in review
    assert "Workload 1 duty" in review
    assert "1 duty is judged unworkable" in review
    site.post(f"{plan}/comments?kind=duty&name={dated('2', MON)}", data={"text": "Long taxi"})
    for day in (MON, TUE, WED):
        assert listed(site, f"{plan}?date={day}&problem=unworkable") == [dated("1", day)]
        assert listed(site, f"{plan}?date={day}&problem=comments") == [dated("2", day)]
    assert "Long taxi" in site.read(f"{plan}/review/panel?duty={dated('2', WED)}")


def test_a_duty_edited_on_one_date_is_another_to_judge_and_on_all_goes_stale(site):
    plan = like_dates(site)
    judge(site, plan, dated("1", MON))
    drop = {"how": "move", "trip": trip_on(LIKE, "10M", WED), "source": dated("1", WED)}
    once = f"/plans/{saved(site.post(f'{plan}/edits', data=drop))}"
    assert "1 of 4 judged" in site.read(f"{once}/review")

    back = f"/plans/{saved(site.post(f'{once}/undo'))}"
    everywhere = f"/plans/{saved(site.post(f'{back}/edits', data=drop | {'dates': 'all'}))}"
    assert "0 of 3 judged" in site.read(f"{everywhere}/review")
    assert listed(site, f"{everywhere}?date={WED}&problem=stale") == [dated("1", WED)]


def test_duties_that_are_past_or_kept_need_no_verdict(site):
    plan = from_now(site)
    review = site.read(f"{plan}/review")
    assert "0 of 2 judged" in review
    assert "3 with no work left, and 1 kept as they were" in review
    assert "kept as it was" in site.read(f"{plan}/review/duty?duty={dated('2', TUE)}")
    assert "no work left" in site.read(f"{plan}/review/duty?duty={dated('2', MON)}")
    assert judge(site, plan, dated("2", MON)).status_code == 409

    assert "duty=4+on+2026-03-03" in judge(site, plan, dated("1", TUE)).headers["location"]
    assert judge(site, plan, dated("4", TUE)).headers["location"] == f"{plan}/review"
    judge(site, plan, dated("2", TUE), verdict="unworkable", reason="rides")
    assert listed(site, f"{plan}?date={MON}&problem=unworkable") == []


def test_the_next_run_locks_and_forbids_a_duty_on_all_its_dates(site):
    plan = like_dates(site)
    judge(site, plan, dated("2", TUE))
    judge(site, plan, dated("1", WED), verdict="unworkable", reason="rides")
    fields = fields_of(site.get(f"{plan}/review/next"), "proposal")
    assert [box for box in fields["shown"] if "keep" in box] == [f"keep:{dated('2', MON)}"]
    fields["on"] += [f"keep:{dated('2', MON)}"]
    made = id_in(site.post(f"{plan}/review/next", data=fields | {"start": "yes"}))

    with site.sessions() as session:
        run = session.scalars(select(Run).filter_by(id=made)).one()
        case = crew.read_case(from_json(run.tables), run.overrides)
    assert [lock.duty for lock in case.locks] == [dated("2", day) for day in (MON, TUE, WED)]
    forbidden = {trip.date for each in case.rejected for trip in each.trips}
    assert forbidden >= {MON, TUE, WED}

"""A span's plan on the pages and in the API: its own dates, and the borders that it leaves be."""

import io
import re
import zipfile

import pytest

from app.models import Phase
from app.pages.crew.figures import figures_of
from tests.app.pages.crew.test_dates import strip
from tests.app.pages.dates.world import (
    duties_of,
    finished,
    looked_up,
    planned,
    publish,
    sep,
    week_world,
)
from tests.app.pages.publishing.test_print_outs import pages, records, sheets_of
from tests.solver.crew.exchange.validator import rows


@pytest.fixture
def world(site):
    return week_world(site)


def test_only_its_own_dates_are_reviewed_printed_and_exported(site, world):
    with site.sessions.begin() as session:
        session.get(Phase, world.one.id).closed_sections = [["A", "B"]]
    plan = planned(site, world, 9, 15)
    dates = strip(site, plan)
    assert dates[-2:] == ["Wed 16 Sep Not settled by this plan", "Thu 17 Sep After the plan"]
    assert "Now" not in site.read(plan)
    assert 'data-date="2026-09-09"' in site.get(plan).text
    graphs = (site.get(f"{plan}/graph?date={sep(day)}&duty=4").text for day in (10, 11))
    assert ["<title>Closed</title>" in graph for graph in graphs] == [True, False]

    kept = f"1 on {sep(16)}"
    assert "does not settle that date" in site.read(f"{plan}/review/duty?duty={kept}")
    assert site.post(f"{plan}/review/duty?duty={kept}", data={"fine": "yes"}).status_code == 409
    assert "Lift the lock" not in site.read(f"{plan}?date={sep(16)}")
    assert site.post(f"{plan}/unlock", data={"row": 2}).status_code == 409
    assert site.get(f"{plan}/cards.pdf?duty={kept}").status_code == 404
    cards = " ".join(pages(site.get(f"{plan}/cards.pdf")))
    assert "Tue 15 Sep" in cards
    assert "16 Sep" not in cards
    assert "Worked" not in cards

    def runs(query=""):
        with zipfile.ZipFile(io.BytesIO(site.get(f"{plan}/tods.zip{query}").content)) as archive:
            events = rows({name: archive.read(name) for name in archive.namelist()}, "run_events")
        return {(int(row["service_id"][-2:]), row["run_id"]) for row in events}

    assert {day for day, _run in runs()} == set(range(9, 17))
    assert {run for day, run in runs() if day == 16} == {"4/2"}
    assert {day for day, _run in runs(f"?date={sep(14)}")} == {14, 15}
    assert site.get(f"{plan}/tods.zip?date={sep(16)}").status_code == 404


def test_the_figures_leave_out_the_provisional_dates_on_either_side(site, world):
    assert publish(site, planned(site, world, 12, 13)).status_code == 303
    plan = planned(site, world, 12, 13, goal="least_change")
    summary, figures = looked_up(site, plan, lambda _, one: (one.summary, figures_of(one)))
    own = [duty for day in (12, 13) for duty in duties_of(site, plan, day).values()]
    days = sum(2 if duty.kind == "overnight" else 1 for duty in own)
    assert summary["duties_changed"] > 0 == figures["duties_changed"]
    assert summary["working_days"] > days == figures["working_days"]
    assert not any("changed" in day for day in strip(site, plan))
    assert f"All its dates {days} {len(own)} " in site.read(plan)
    assert f"it costs {summary['cost']:g}." in site.read(plan)
    assert f"{days} working days · Sat 12 Sep and Sun 13 Sep" in site.read(world.two.path)


def test_a_date_that_is_planned_again_is_set_beside_the_right_plans(site, world):
    def compared(path):
        return re.search(r'<option value="(\d+)" selected', site.get(f"{path}/compare").text)[1]

    both = planned(site, world, 10, 11)
    assert publish(site, both).status_code == 303
    other = planned(site, world, 14, 14)
    again = planned(site, world, 11, 11, goal="least_change")
    assert f"/plans/{compared(again)}" == both
    assert "Basic plan" in looked_up(site, compared(other), lambda _, plan: plan.title)
    assert "Previous phase on Thu 10 Sep" in site.read(again)
    assert "Biwano No duty needs a verdict" in site.read(f"{again}/publish")


def test_the_api_plans_dates_and_from_now_and_says_what_is_in_force_on_a_date(site, world):
    client, phase = site.with_token(), f"/api/v1/phases/{world.two.id}"
    asked = {"dates": {"first": str(sep(9)), "last": str(sep(12))}}
    asked["locks"] = [{"action": "assign", "train": "21D", "duty": "2", "date": str(sep(11))}]
    run = client.post(f"{phase}/runs", json=asked, headers={"Idempotency-Key": "a"}).json()
    assert (run["first_date"], run["last_date"], "now" in run) == (str(sep(9)), str(sep(12)), False)
    week = finished(site, run["id"])
    assert publish(site, week).status_code == 303

    published = client.get(f"{phase}/published?date={sep(12)}").json()
    assert (f"/plans/{published['id']}", published["last_date"]) == (week, str(sep(12)))
    assert {duty["date"] for duty in published["crew"]["duties"]} == {str(sep(12))}
    for day in (10, 13):
        assert client.get(f"{phase}/published?date={sep(day)}").status_code == 404

    asked = {"now": f"{sep(11)}T08:30", "goal": "least_change"}
    run = client.post(f"{phase}/runs", json=asked).json()
    assert (run["now"], run["last_date"]) == (f"{sep(11)}T08:30:00", str(sep(12)))
    work = client.get(f"/api/v1{finished(site, run['id'])}?date={sep(11)}").json()["crew"]
    legs = [leg for duty in work["duties"] for leg in duty["legs"] if leg["day"] == 1]
    assert {leg["worked"] for leg in legs if leg["start"] < "08:30"} == {True}
    assert {leg["worked"] for leg in legs if leg["start"] > "09:00"} == {False}


def test_the_api_names_the_field_of_a_bad_date(site, world):
    client, nine = site.with_token(), str(sep(9))
    for asked, field in (
        ({"dates": {"first": "2026-08-01"}}, "dates.first"),
        ({"dates": {"first": nine, "last": "2026-09-01"}}, "dates.last"),
        ({"dates": {"first": nine, "last": "2027-09-01"}}, "dates.last"),
        ({"now": "9999-12-31T10:00"}, "now"),
        ({"now": f"{nine}T10:00+09:00"}, "now"),
        ({"now": f"{sep(10)}T10:00", "dates": {"first": nine}}, "dates.first"),
        (
            {"locks": [{"action": "forbid", "train": "3M", "duty": "1", "date": nine}]},
            "locks.0.date",
        ),
        ({"dates": {"first": nine}, "keep": ["9"]}, "keep.0"),
    ):
        refused = client.post(f"/api/v1/phases/{world.one.id}/runs", json=asked)
        assert refused.status_code == 422, asked
        assert [fault["column"] for fault in refused.json()["faults"]] == [field]


def test_a_published_duty_that_a_newer_plan_replaced_is_not_handed_out_as_valid(site, world):
    week = planned(site, world, 9, 12)
    assert publish(site, week).status_code == 303
    newer = planned(site, world, 11, 11)
    assert publish(site, newer).status_code == 303

    def printed(path):
        return " ".join(pages(site.get(path)))

    assert "SUPERSEDED" in printed(f"{week}/cards.pdf?duty=2 on {sep(11)}")
    assert "SUPERSEDED" not in printed(f"{week}/cards.pdf?duty=2 on {sep(9)}")
    assert "Thu 10 Sep" not in printed(f"{week}/overview.pdf")
    of_two = [card for card in pages(site.get(f"{newer}/cards.pdf")) if "Duty 2" in card]
    assert any("Thu 10 Sep" in card for card in of_two)
    duties = records(sheets_of(site.get(f"{week}/plan.xlsx"))["duties"])
    void = {row["date"] for row in duties if "SUPERSEDED" in row["remarks"]}
    assert void == {str(sep(10)), str(sep(11))}

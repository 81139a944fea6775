import re

import pytest

from app.printing.pairings.chart import Chart
from app.services.pairings.schedule import Schedule
from solver.pairings import Assignment
from solver.tables import parse_files
from tests.app.pages.planners.steps import plan_case, upload_case
from tests.app.sites import id_in, words
from tests.solver.pairings.small_networks import TRAINS, tiny_case, tiny_plan, tiny_tables


@pytest.fixture
def case_id(site):
    return id_in(upload_case(site, "pairings", tiny_tables()))


@pytest.fixture
def path(site, case_id):
    return f"/plans/{plan_case(site, case_id, tiny_plan())}"


def test_a_pairing_over_the_edge_is_drawn_again_from_day_one():
    schedule = Schedule(tiny_case(), tiny_plan())
    (line,) = (line for line in schedule.lines if line.crew == "Eli")
    chart = Chart(schedule)
    first, again = chart.blocks(line)
    assert (first.whole.x, again.whole.x, again.again) == (96.875, -3.125, True)
    assert [(worked, span.x) for _, worked, span in again.legs] == [(True, -3.125), (False, 4.167)]
    assert vars(chart.gauge(line)) == {"load": 27.5, "least": 35, "most": 100}


def test_bad_input_is_listed_by_row_and_a_bad_rule_keeps_the_form(site, case_id):
    tables = tiny_tables(trains=(TRAINS, "103,A,5:00,A,6:00,,", "202,A,5:00,B,6:00,9,"))
    shown = words(upload_case(site, "pairings", tables))
    assert "is also where the train starts" in shown
    assert "has a day outside the horizon" in shown
    refused = site.post(f"/cases/{case_id}/run", data={"rule_max_workload": "99"})
    assert (refused.status_code, 'value="99"' in refused.text) == (422, True)
    assert "Dogwood – 1 +1 2" in site.read(f"/cases/{case_id}")


def test_the_chart_shows_crews_transitions_and_reasons(site, path):
    def crews(query):
        return re.findall(r'/crew\?name=(\w+)"', site.get(f"{path}?{query}").text)

    assert crews("page=9") == crews("page=x") == ["Ana", "Ben", "Dee", "Eli"]
    assert crews("riding=yes") == crews("short=yes") == ["Eli"]
    assert crews("depot=Cedar") == crews("find=202") == ["Dee", "Eli"]
    assert "No crew matches." in site.read(f"{path}?find=zzz")
    assert "007 Alder 12:00 Elm 14:00 1 2 No later train takes a crew" in site.read(path)
    assert "Eli Cedar 1 5:30 1:30 short" in site.read(f"{path}/workloads")
    assert "Away for 7:30, then at home for 29:30" in site.read(f"{path}/crew?name=Ana")
    assert "Day 1 4:00 1:30 Transition Worked by P4" in site.read(f"{path}/pairing?name=P5")
    for ending in ("crew?name=Cyd", "pairing?name=P9", "loco?name=Ana", "review"):
        assert site.get(f"{path}/{ending}").status_code == 404


def test_a_pairing_with_no_crew_has_a_row_and_names_stay_text(site):
    crews = ("crew,depot", "<b>&A,Alder", "Ben,Alder", "Dee,Cedar")
    tables = tiny_tables(crews=crews, crew_costs=("crew,train,cost",))
    rows = zip(tiny_plan().pairings, ("<b>&A", "Ben", "<b>&A", "Dee", ""), strict=True)
    plan = tiny_plan(assignments=tuple(Assignment(*row) for row in rows))
    path = f"/plans/{plan_case(site, id_in(upload_case(site, 'pairings', tables)), plan)}"
    for ending in ("", "/workloads", "/crew?name=%3Cb%3E%26A"):
        text = site.get(path + ending).text
        assert ("<b>" in text, "&lt;b&gt;&amp;A" in text) == (False, True)
    assert "No crew P5 Cedar 1 5:30" in site.read(f"{path}/workloads")
    why = "Every crew of Cedar is on another pairing then, or too close to one for “Rest between"
    assert "P5 No crew" in site.read(f"{path}/pairing?name=P5")
    assert why in site.read(f"{path}/pairing?name=P5")
    assert site.read(path).count(why) == 1
    sheets = parse_files([("plan.xlsx", site.get(f"{path}/workbook.xlsx").content)])
    ((*cells, reason),) = sheets["pairings_with_no_crew"].rows
    assert (cells[:2], reason.startswith(why)) == (["Cedar", "P5"], True)
    assert "Uncovered 2 · Pairings with no crew 1 · Crews 3" in site.read("/cases")


def test_a_plan_that_was_cut_short_blames_no_rule_for_a_pairing_with_no_crew(site, case_id):
    first, *rest = tiny_plan().assignments
    plan = tiny_plan(assignments=(first._replace(crew=""), *rest), cut_short=True)
    shown = site.read(f"/plans/{plan_case(site, case_id, plan)}")
    assert shown.count("The search was cut short before it found a crew for it.") == 1
    assert "could take it" not in shown


def test_a_practitioner_comments_on_their_own_depot_and_the_comment_follows_the_work(
    site, case_id, path
):
    cedar = site.as_role("practitioner", depots=[(None, "Cedar")])
    for kind, name, status in (("crew", "Eli", 200), ("pairing", "P4", 200), ("crew", "Ana", 403)):
        data = {"text": f"About {name}", "token": name.encode().hex().rjust(32, "0")}
        reply = cedar.post(f"{path}/comments?kind={kind}&name={name}", data=data)
        assert reply.status_code == status
    assert "kind=crew&amp;name=Eli" in site.get(f"{path}/discussion").text
    later = f"/plans/{plan_case(site, case_id)}"
    assert "About P4" in site.read(f"{later}/comments?kind=pairing&name=P201-2")
    assert "Wrote a comment" in site.read("/audit")


def test_each_sweep_is_plotted_and_its_plans_keep_their_own_limits(site, case_id, path):
    assert "This run made one plan" in site.read(f"{path}/sweep")
    first = plan_case(site, case_id, sweep="penalty", sweep_penalties="0 1 4")
    shown = site.read("/runs/2")
    assert "1 Set covering 2,550 2,550 6 3 3 6 4 2 Penalty 1 2,910 2,760 5 1 1 2 4" in shown
    assert site.get(f"/plans/{first}/sweep").text.count("<circle cx") >= 6
    assert "Penalty N 4 1" in site.read(f"/plans/{first + 2}/beside?with={first}")
    first = plan_case(site, case_id, sweep="workload", sweep_min_workloads="0 1000")
    assert "Workload 16:40 to 20:00 4 4 3" in site.read(f"/plans/{first}/sweep")
    assert "The marks are at 16:40 and 20:00" in site.read(f"/plans/{first + 2}/workloads")
    sheets = parse_files([("plan.xlsx", site.get(f"/plans/{first}/workbook.xlsx").content)])
    assert len(sheets["sweep"].rows) == 3


def test_the_workbook_has_crews_legs_and_reasons(site, path):
    sheets = parse_files([("plan.xlsx", site.get(f"{path}/workbook.xlsx").content)])
    assert sheets["crews"].rows[-1] == ("Cedar", "Eli", "1", "1", "330", "Yes")
    assert sheets["legs"].rows[-1][2:] == (
        *("202", "1", "Dogwood", "Cedar"),
        *("Day 1 2:00", "Day 1 4:00", "Transition"),
    )
    assert [row[:2] for row in sheets["uncovered"].rows] == [("007", "1"), ("007", "2")]
    site.headers["Accept-Language"] = "ja"
    assert site.get(f"{path}/workbook.xlsx").status_code == 200

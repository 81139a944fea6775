"""A plan under a railway's own agreement, on the pages, in the workbook and in the API."""

from dataclasses import replace

from app.pages.crew import selection
from app.services.plans.crew_case import CrewCase
from app.services.plans.crew_plan import CrewPlan
from solver import crew
from solver.tables import parse_files
from tests.app.pages.crew.store import listed, region, store
from tests.app.pages.publishing.test_print_outs import records, sheets_of
from tests.app.sites import words
from tests.support.agreement import LIMITS, agreement


def stored(site, **changes):
    tables, _case, plan = agreement(**changes)
    return f"/plans/{store(site, plan, tables)}"


def test_the_plan_page_breaks_the_penalty_down_by_limit(site):
    path = stored(site)
    page = site.read(path)
    for part in (
        "Vehicle changes Penalty Cost This plan 5 4 0 2:18 1:15 0 0 0 1 0.72 5.72",
        "Limits (7) · Penalty 0.72",
        "Duties that miss it: 1 of 3, by 1 in all N 1 over 0.05",
        "drive at most 64 km; hard Duties that miss it: 0 of 4 Kept",
        "2 of 3, by 1:10 in all R 0:45 short N 0:25 short All 2 on the chart 0.07",
        "Depot P: 150 km (at least 200 km), 50 km short Its duties 0.5",
        "Depot P: 3:06:40 (at most 4:00) Its duties Kept",
        "Depot P: 33.33% (at most 25%), 0.25 duties over Its duties 0.1",
        "Beds at A 1 asleep, at most 1 O Kept",
    ):
        assert part in page
    filters = {"penalty": "NR", "limit": "NO", "standby": "SR", "night": "N", "tight": ""}
    filters |= {"limit-1": "N", "limit-3": "NR", "limit-5": "NSR", "limit-6": "N", "limit-7": ""}
    for problem, duties in filters.items():
        assert listed(site, f"{path}?problem={problem}") == list(duties), problem


def test_a_panel_has_each_limit_that_bears_on_the_duty_with_its_skills_and_places(site):
    path = stored(site)
    night, spare = (site.read(f"{path}/panel?duty={name}") for name in "NS")
    for part in (
        "22:05–30:10 Through the night",
        "Tightest connection 5:30, at least 0:04 Longest wait 5:30 of 6:00",
        "Stay with it 1, at most 0 Vehicle changes Penalty 0.05 Distance 60 km, at most 64 km",
        "The depot’s total. This duty: 60 km The depot pays 0.5",
        "This duty is in it The depot pays 0.1",
        "23:30–5:00 on day 2 Break B Day 2 5:00–5:55 2 B → A",
    ):
        assert part in night
    for part in (
        "In at A, out at B Crew’s skills diesel and snow Skills needed diesel",
        "Stay with it 0, at most 0 Vehicle changes Soft",
        "This duty is not in it",
        "7:15–8:00 Sign-on A Labour 45 min 8:00–11:00 Standby Spare A Labour 180 min",
    ):
        assert part in spare
    assert "connection" not in spare
    assert "Stay with it" not in site.read(f"{path}/panel?duty=O")
    assert "Stay with it: 1, at most 0 (penalty 0.05)" in site.read(f"{path}/review/duty?duty=N")


def test_what_a_depot_a_station_or_a_duty_breaks_is_named_and_counted(site):
    limits = LIMITS.replace("4:00,,mean", "3:00,,mean").replace(",64,", ",59,")
    path = stored(site, beds=0, limits=limits, knowledge="skill\nsnow")
    page = site.read(f"{path}?depot=P")
    for part in (
        "Station A has 1 asleep in a night",
        "Depot P has a mean of 3:06:40",
        "Duty N has 60 km of driving, 1 km over the limit “Distance”",
        "(at most 3:00), 0:20 over in all Its duties Broken",
        "5 Breaks a rule",
    ):
        assert part in page
    assert "Distance ✕ 60 km, at most 59 km" in site.read(f"{path}/panel?duty=O")
    assert "Beds at A ✕ 1 asleep, at most 0" in site.read(f"{path}/panel?duty=O")
    assert "Skills needed ✕ diesel" in site.read(f"{path}/panel?duty=S")


def test_plans_are_compared_by_penalty_even_if_only_one_has_limits(site):
    plain, limited = stored(site, limits="measure"), stored(site)
    page = site.read(f"{plain}/compare?with={limited.rpartition('/')[2]}")
    assert "Vehicle changes Penalty Cost" in page
    assert "Difference = = = = = = = = = = – −0.72" in page
    assert "Not a limit of this plan – Duties that miss it: 1 of 3, by 1 in all 0.05" in page
    assert "5 0 0 0.72 5.72" in site.read(f"{limited}/versions")


def test_a_large_plan_fetches_its_limits_with_its_checklist(site, monkeypatch):
    monkeypatch.setattr(selection, "_REVIEWED_AT_ONCE", 1)
    path = stored(site)
    first = site.get(path)
    assert "Limits (7) · Penalty 0.72 Checking every duty" in words(first)
    assert f'hx-get="{path}/checklist?chart=True"' in first.text
    rest = site.get(f"{path}/checklist?chart=True")
    assert 'id="limits" hx-swap-oob' in rest.text
    assert "N 1 over 0.05" in words(rest)


def test_a_limits_name_stays_text_and_a_duty_off_the_timetable_counts_for_nothing(site):
    name = "=1+1 <b x> 100% {a} %(b)s"
    tables, _case, plan = agreement(limits=LIMITS.replace("Stay with it", name))
    night, spare, *others = plan.duties
    lost = replace(spare, legs=(spare.legs[0], replace(spare.legs[1], train="gone")))
    path = f"/plans/{store(site, replace(plan, duties=(night, lost, *others)), tables)}"
    for view in ("?problem=limit-1&duty=N", "/compare?with=1", "/review/duty?duty=N"):
        for language in ("en", "ja"):
            response = site.get(path + view, headers={"Accept-Language": language})
            assert name in words(response)
            assert "<b x>" not in response.text
    assert "Duties that miss it: 1 of 2" in site.read(f"{path}?duty=S")
    book = sheets_of(site.get(f"{path}/plan.xlsx"))
    assert book["by_limit"][1][0] == name
    assert book["measures"][2][:3] == ["S", "P", ""]


def test_the_workbook_has_the_limits_and_measures_and_still_reads_as_the_plan(site):
    path = stored(site)
    response = site.get(f"{path}/plan.xlsx")
    book = sheets_of(response)
    results = records(book["by_limit"])
    assert [row["penalty"] for row in results] == [0.05, "", 0.07, 0.5, "", 0.1]
    assert [results[3][column] for column in ("amount", "excess", "unit")] == [150, -50, "km"]
    assert [(row["duty"], row["excess"]) for row in records(book["misses"])] == [
        ("N", 1),
        ("R", -45),
        ("N", -25),
    ]
    assert book["measures"][:2] == [
        ["duty", "depot", "duty_time_minutes", "labour_minutes", "km", "changes", "penalty"],
        ["N", "P", 485, 155, 60, 1, 0.075],
    ]
    ends = [row["starts_at"] + row["ends_at"] for row in records(book["duties"])]
    assert ends == ["AA", "AB", "BB", "BB"]
    assert crew.read_plan(parse_files([("plan.xlsx", response.content)])) == agreement()[2]
    japanese = sheets_of(site.get(f"{path}/plan.xlsx", headers={"Accept-Language": "ja"}))
    assert japanese["行路の指標"][1] == book["measures"][1]


def test_the_api_gives_the_penalty_by_limit(site):
    plan = site.with_token().get(f"/api/v1{stored(site)}").json()
    work, limits = plan["crew"], plan["crew"]["limits"]
    assert round(sum(limit["penalty"] for limit in limits), 4) == plan["summary"]["penalty"] == 0.72
    assert (limits[0]["rule"], limits[1]["hard"]) == ("limit:Stay with it", True)
    assert limits[2]["standings"][0] == (
        {"depot": "P", "duty": "R", "value": 135, "excess": -45, "penalty": 0.045}
    )
    assert limits[5]["standings"] == [
        {"depot": "P", "duty": None, "value": 33.3333, "excess": 0.25, "penalty": 0.1}
    ]
    assert work["vehicle_changes"] == 1
    assert work["duties"][0]["clock_out"] == "30:10:00"
    assert work["duties"][1]["legs"][0]["activity"] == "standby"


def test_vehicle_changes_are_counted_as_the_check_measures_them():
    basic, tables = region()
    for case, plan in ((crew.read_case(tables), basic), agreement()[1:]):
        measured = {duty.name: crew.measure_duty(case, duty)["changes"] for duty in plan.duties}
        assert CrewPlan(CrewCase(case, ()), plan, legal=True).changes == measured
        assert any(measured.values())

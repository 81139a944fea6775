import re

import pytest

from solver import locos
from solver.tables import load_tables, parse_files
from tests.app.pages.planners.steps import end_run, plan_case, upload_case
from tests.app.pages.railways.world import stored_world
from tests.app.sites import id_in, words
from tests.solver.locos.small_fleets import TINY, late_return_tables, tiny_tables

BEST = locos.read_plan(load_tables(TINY / "plan"))


def add_case(site, tables=None):
    return id_in(upload_case(site, "locos", tables or tiny_tables(), stored_world(site).incident))


def test_a_delay_changes_who_would_miss_a_train(site):
    path = f"/cases/{add_case(site)}"
    assert "A2 4 Mid Mon 2 Mar 10:00 is 80 min too late for T4" in site.read(path)
    site.post(f"{path}/delays", data={"task": "4", "delay": "80"})
    shown = site.read(path)
    assert "Every locomotive makes its next train." in shown
    assert "+80 min" in shown
    assert re.search(r'name="delay" value="80"', site.get(f"{path}?task=T4").text)


def test_a_refused_delay_comes_back_filled_in(site):
    path = f"/cases/{add_case(site)}"
    refused = site.post(f"{path}/delays", data={"task": "T4", "delay": "soon"})
    assert refused.status_code == 422
    assert 'value="soon"' in refused.text
    refused = site.post(f"{path}/delays", data={"task": "T6", "cancelled": "yes"})
    assert "has no planned task that arrives after the period" in words(refused)
    assert "Version 1" in site.read(path)


def test_the_chart_marks_the_changes_and_the_time_left(site):
    path = f"/plans/{plan_case(site, add_case(site), BEST)}"
    rows = site.get(path).text.partition('class="loco-chart"')[2]
    marks = re.findall(r'class="mark (\w+)"', rows)
    assert {kind: marks.count(kind) for kind in marks} == {"change": 4, "tight": 1, "missed": 1}
    assert (rows.count('class="row loco'), rows.count('class="planned"')) == (3, 2)
    assert "21:30 left" in rows
    assert site.get(f"{path}?changed=yes&type=A").text.count('class="row loco') == 1
    assert "No locomotive matches." in site.read(f"{path}?find=zzz&page=7")
    assert "A2 is 80 min too late for T4" in site.read(f"{path}/loco?name=A2")
    assert site.get(f"{path}/loco?name=Z9").status_code == 404
    assert "1 / 1 Full A1 14:30" in site.read(f"{path}/depots")


def test_the_instructions_and_the_workbook_tell_each_change(site):
    path = f"/plans/{plan_case(site, add_case(site), cost_other_type='5000')}"
    told = site.read(f"{path}/instructions")
    assert "Mid A1 Haul 4 to North Not 1 as planned. Planned for A2." in told
    assert "South A2 Inspection in place of another" in told
    assert "Mid A1 Extra inspection" in told
    assert "Haul 4" not in site.read(f"{path}/instructions?station=South")
    sheets = parse_files([("plan.xlsx", site.get(f"{path}/workbook.xlsx").content)])
    assert {(row[0], *row[-2:]) for row in sheets["reassigned_tasks"].rows} == {
        ("T4", "A2", "A1"),
        ("T5", "A2", "A1"),
        ("T1", "A1", "A2"),
        ("T6", "A1", "A2"),
    }
    assert len(sheets["instructions"].rows) == 4


def test_the_shortest_longer_period_is_offered_and_covers_everything(site):
    case = add_case(site, late_return_tables())
    page = site.get(f"/plans/{plan_case(site, case, cost_change='50')}")
    assert "2 tasks to give up" in words(page)
    assert "Reschedule over 9 hours" in words(page)
    offer = dict(re.findall(r'type="hidden" name="(rule_\w+)" value="(\w+)"', page.text))
    assert offer == {"rule_period_hours": "9", "rule_cost_change": "50"}
    (plan,) = end_run(site, id_in(site.post(f"/cases/{case}/run", data=offer)))
    assert "Uncovered 0" in site.read(f"/plans/{plan}")


@pytest.mark.parametrize(("language", "text"), [("en", "is stranded at"), ("ja", "から動けません")])
def test_a_stranded_locomotive_is_reported_on_every_page_of_its_plan(site, language, text):
    fleet = {"B1": {"station": "<Siding>", "home": "Mid"}}
    case = add_case(site, tiny_tables(locos=fleet))
    path = f"/plans/{plan_case(site, case)}"
    site.headers["Accept-Language"] = language
    assert text in site.read(f"/cases/{case}")
    assert text in site.read(path)
    for ending in ("", "/loco?name=B1", "/depots", "/instructions", "/workbook.xlsx"):
        page = site.get(path + ending)
        assert page.status_code == 200
        assert b"<Siding>" not in page.content

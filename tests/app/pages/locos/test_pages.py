import re

import pytest

from solver import locos
from solver.tables import load_tables, parse_files, zip_tables
from tests.app.pages.planners.steps import end_run, plan_case, upload_case
from tests.app.pages.railways.world import stored_world
from tests.app.sites import id_in, words
from tests.solver.locos.small_fleets import TINY, at, late_return_tables, relay_tables, tiny_tables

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
    assert {(row[0], *row[-3:-1]) for row in sheets["reassigned_tasks"].rows} == {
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


def workbook(site, path):
    return parse_files([("plan.xlsx", site.get(f"{path}/workbook.xlsx").content)])


def test_a_haul_whose_train_is_given_up_is_flagged_wherever_the_plan_is_shown(site):
    case = add_case(site, relay_tables(give_up_later_legs="no"))
    path, why = f"/plans/{plan_case(site, case)}", "Its leg from X to Y has no locomotive."
    for ending in ("", "/loco?name=A1", "/depots", "/instructions", "/beside", "/discussion"):
        shown = site.read(path + ending)
        assert "1 haul has a locomotive but no train" in shown, ending
        assert shown.count("will not have come to Y for 9b") == (ending != "/instructions")
    assert f"No train {why}" in site.read(f"{path}/loco?name=B1")
    assert site.get(path).text.partition('class="loco-chart"')[2].count('class="absent"') == 1
    told = site.read(f"{path}/instructions")
    assert f"Y B1 Run light to Z in the path of 9 No train {why}" in told
    assert f"Z – 9 will not be here No train {why}" in told
    sheets = workbook(site, path)
    assert [row[1] for row in sheets["sequences"].rows if why in row[-1]] == ["9b"]
    assert [row[-1] for row in sheets["instructions"].rows].count("No train") == 2
    assert "Uncovered 2 · Hauls with no train 1" in site.read("/incidents/1")
    offer = dict(re.findall(r'name="(rule_\w+)" value="(\w+)"', site.get(path).text))
    (again,) = end_run(site, id_in(site.post(f"/cases/{case}/run", data=offer)))
    assert "but no train" not in site.read(f"/plans/{again}")


def test_a_case_uploaded_on_the_pages_gives_up_the_rest_of_a_train(site):
    shown = site.read(f"/plans/{plan_case(site, add_case(site, relay_tables()))}")
    assert "It is given up with its train's earlier leg, 9a." in shown


def test_a_cancelled_round_trip_is_among_the_instructions(site):
    back = {"train": "3", "from": "North", "departure": at("12:30"), "to": "Mid"}
    tasks = {
        "T3": back | {"arrival": at("14:30"), "loco": "A2", "order": "3"},
        "T5": {"from": "Mid", "to": "North", "order": "5"},
    }
    inspections = ("loco,order,begin", f"A1,2,{at('14:30')}")
    case = add_case(site, tiny_tables(tasks=tasks, inspections=inspections))
    for task in ("T4", "T3"):
        site.post(f"/cases/{case}/delays", data={"task": task, "cancelled": "yes"})
    path = f"/plans/{plan_case(site, case)}"
    told = site.read(f"{path}/instructions")
    assert "Mid A2 4 is cancelled" in told
    assert "North A2 3 is cancelled" in told
    assert "Mid A2 Haul 5 to North Comes off 2, 6:00 before. Not 4 as planned." in told
    assert [row[0] for row in workbook(site, path)["cancelled"].rows] == ["T4", "T3"]
    assert site.get(f"{path}?changed=yes").text.count('class="row loco') == 1


def test_the_list_tells_where_each_entry_comes_from_and_takes_it_back(site):
    path = f"/cases/{add_case(site, relay_tables())}"

    def enter(**form):
        assert site.post(f"{path}/delays", data=form).status_code == 303
        return site.read(path)

    assert "Its leg from X to Y arrives only at 2026-03-02 09:00." in enter(task="9a", delay="60")
    enter(task="9a", delay="60", onward="yes")
    shown = enter(task="9b", delay="10")
    assert "Saved for 9b, which keeps +60 min from 9a." in shown
    assert "+60 min with 9a · its own: +10 min Take back" in shown
    enter(task="9c", cancelled="yes")
    assert "Saved for 9c, which stays cancelled." in enter(task="9c", delay="90")
    assert "Cancelled Take back +90" in site.read(path)
    assert "W +90 min Take back" in enter(task="9c", restore="yes")


def test_replacing_the_timetable_says_which_entries_are_kept_and_dropped(site):
    path = f"/cases/{add_case(site)}"
    for task in ("T1", "T4"):
        site.post(f"{path}/delays", data={"task": task, "delay": "80"})
    tasks = tiny_tables(tasks={"T1": {"arrival": at("14:20")}})["tasks"]
    files = {"tasks.zip": zip_tables({"tasks": tasks})}
    sent = site.post(f"{path}/tables", files=[("files", file) for file in files.items()])
    preview = site.read(sent.headers["location"])
    assert "entered again on the new tables: T4 +80." in preview
    assert "do not fit the new tables: T1 +80." in preview
    site.upload(files, to=f"{path}/tables")
    assert site.read(path).count("+80 min") == 1
    assert "tasks; ↩ T1 +80" in site.read("/audit")

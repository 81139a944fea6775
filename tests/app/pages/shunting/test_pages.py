import re

import pytest

from solver import shunting
from solver.tables import load_tables, parse_files
from tests.app.pages.planners.steps import plan_case, upload_case
from tests.app.sites import id_in, words
from tests.solver.shunting.depots import BALANCE, TINY, at, table

BEST = shunting.read_plan(load_tables(TINY / "plan"))


def uploaded(site, folder=TINY, **tables):
    return id_in(upload_case(site, "shunting", load_tables(folder) | tables))


def test_the_charts_show_every_move_and_how_each_driver_spends_the_time(site):
    path = f"/plans/{plan_case(site, uploaded(site), BEST)}"
    html, shown = site.get(path).text, site.read(path)
    assert re.findall(r'class="move (\w+)', html) == ["c0", "c0", "c0", "c1", "lost", "c1"]
    assert "0:31 3 30 20 0 26 1,130 75.36" in shown
    assert "1:55 2 11 13 0 81 1,010 67.06" in shown
    sheet = site.read(f"{path}/driver?name=Li")
    assert "1:50–1:55 Walk S1 far → S1 near → C1 near → lounge 5 380" in sheet
    assert "0:34–1:43 Rest in the lounge lounge 69" in sheet
    assert site.get(f"{path}/sheets").text.count('class="card driver-sheet"') == 2
    assert "no staffing curve" in site.read(f"{path}/staffing")
    for address in ("/driver?name=Wu", "?point=2", "/sheets?point=x"):
        assert site.get(path + address).status_code == 404


def test_the_staffing_curve_and_the_workbook(site):
    path = f"/plans/{plan_case(site, uploaded(site))}"
    shown = site.read(f"{path}/staffing")
    assert "The lowest cost here is with 3 drivers." in shown
    assert "3 2 1 154.84 2.58 Proven best 2 2 1 157.42 130.76 Proven best This plan" in shown
    sheets = list(parse_files([("plan.xlsx", site.get(f"{path}/workbook.xlsx").content)]).values())
    assert [len(sheet.rows) for sheet in sheets] == [2, 10 + 8, 1, 4]
    site.headers["Accept-Language"] = "ja"
    assert "全員が勤務しており" in site.read(path)
    assert "3 人のときコストが最小" in site.read(f"{path}/staffing")


def test_each_point_of_a_frontier_has_its_own_plan(site):
    plan = plan_case(site, uploaded(site, BALANCE))
    path = f"/plans/{plan}"
    assert "Walking (m) 7,785 Imbalance 1,208.67" in site.read(path)
    assert "Walking (m) 8,567 Imbalance 0 " in site.read(f"{path}?point=10&zoom=close")
    assert "The frontier is exact" in site.read(path)
    assert "does not keep the sign-in windows or the longest duty" in site.read(path)
    assert "keeps every rule" not in site.read(path)
    assert "Cancelled tasks 0 · Walking (m) 7,785" in site.read("/cases")
    assert "Trade-off 4" in site.read(f"{path}/driver?name=2&point=4")
    assert "The tasks need 3 drivers." in site.read(f"{path}/staffing")
    sheets = parse_files([("plan.xlsx", site.get(f"{path}/workbook.xlsx").content)])
    assert (len(sheets["frontier"].rows), len(sheets["drivers"].rows)) == (10, 30)
    summary = site.with_token().get(f"/api/v1/plans/{plan}").json()["summary"]
    assert (summary["frontier"][0], summary["frontier_exact"]) == ([7785, 1208.67], True)


@pytest.mark.parametrize("rules", [{}, {"max_work": "1"}, {"objective": "balance"}])
def test_names_stay_text_on_every_page(site, rules):
    tasks = "task,train,kind,from,start,to,end", f"<i>,<i>,shunt,<i>,{at(0)},<i>,{at(5)}"
    tables = table("tasks", *tasks) | table("walkways", "from,to,metres", "lounge,<i>,9")
    case = uploaded(site, **tables, **table("drivers", "driver", "<i>"))
    path = f"/plans/{plan_case(site, case, **rules)}"
    for address in (f"/cases/{case}", *(path + end for end in ("", "/sheets", "/staffing"))):
        reply = site.get(address)
        assert reply.status_code == 200
        assert "<i>" not in reply.text


def test_faults_are_listed_by_row(site):
    ways = table(
        "walkways", "from,to,metres", *load_tables(TINY)["walkways"].rows[:4], "S1 far,X,1"
    )
    shown = words(upload_case(site, "shunting", load_tables(TINY) | ways))
    assert "7 to S1 far has no path to the lounge" in shown

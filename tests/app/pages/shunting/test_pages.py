import io
import json
import re
import zipfile
from dataclasses import replace

import pytest

from solver import shunting
from solver.tables import load_tables, parse_files, zip_tables
from tests.app.pages.planners.steps import end_run, plan_case, upload_case
from tests.app.sites import id_in, words
from tests.solver.shunting.depots import BALANCE, DEMO, TINY, at, table

BEST = shunting.read_plan(load_tables(TINY / "plan"))


def uploaded(site, folder=TINY, **tables):
    return id_in(upload_case(site, "shunting", load_tables(folder) | tables))


def sheets_of(site, path):
    return parse_files([("plan.xlsx", site.get(f"{path}/workbook.xlsx").content)])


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
    assert "The whole case is taken for one shift. No duty is longer than 8:00." in site.read(path)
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


def test_a_new_case_cancels_dependent_tasks_unless_it_says_otherwise(site):
    def setting(case):
        form = site.get(f"/cases/{case}").text.partition('name="rule_cancel_dependents"')[2]
        return re.search(r'value="(\w+)" selected', form)[1]

    case = uploaded(site)
    assert setting(case) == "yes"
    site.upload({"rules.csv": b"Value,Rule\n99,max_work\n"}, to=f"/cases/{case}/tables")
    assert (setting(case), "Version 2" in site.read(f"/cases/{case}")) == ("yes", True)
    assert setting(uploaded(site, **table("rules", "rule,value"))) == "yes"
    assert setting(uploaded(site, **table("rules", "rule,value", "Cancel_Dependents,0"))) == "no"
    files = {"files": ("depot.zip", zip_tables(load_tables(TINY)))}
    sent = site.with_token().post("/api/v1/planners/shunting/cases", files=files)
    assert setting(sent.json()["id"]) == "no"


def test_an_objective_that_a_plan_no_longer_fits_is_called_by_its_label(site):
    case = uploaded(site, DEMO)
    path = f"/plans/{plan_case(site, case, cancel_dependents='no', staffing='no')}"
    site.upload({"rules.csv": b"rule,value\nobjective,balance\n"}, to=f"/cases/{case}/tables")
    assert "is cancelled, which “Fair shares” does not allow" in site.read(path)
    japanese = site.get(path, headers={"Accept-Language": "ja"}).text
    assert "「負担の平準化」では認められません" in japanese


def test_blocked_tasks_are_flagged_everywhere_and_planning_again_clears_them(site):
    case = uploaded(site, DEMO)
    path = f"/plans/{plan_case(site, case, cancel_dependents='no', staffing='no')}"
    why = "EMU01 still fills R1, as task EMU01-4 is not driven."
    for ending in ("", "/sheets", "/staffing", "/beside", "/discussion", "/driver?name=1"):
        shown = site.read(path + ending)
        assert "58 tasks cannot be driven." in shown
        assert "keeps every rule" not in shown
    html = site.get(path).text
    assert len(re.findall(r'class="move [^"]*blocked"', html)) == 58
    assert html.count('" class="blocked">') == 58
    assert "EMU09 S1 Tue 3 Mar 0:00 EMU09-1 EMU10 (Tue 3 Mar 0:32)" in site.read(path)
    assert f"Cannot be driven: {why}" in site.read(f"{path}/sheets")
    assert "Blocked tasks 58" in site.read("/cases")
    sheets = sheets_of(site, path)
    blocked = sheets["blocked_tasks"].rows
    assert (len(blocked), blocked[0][0], blocked[0][-1]) == (58, "EMU04-3", why)
    steps = list(sheets.values())[1].rows
    assert sum(row[-1].startswith("Cannot be driven") for row in steps) == 58
    japanese = site.get(f"{path}/sheets", headers={"Accept-Language": "ja"}).text
    assert "EMU01 が R1 をふさいだままです" in japanese

    button = html.partition('id="blocked-notice"')[2].partition("</form>")[0]
    form = dict(re.findall(r'name="(rule_\w+)" value="(\w*)"', button))
    again = end_run(site, id_in(site.post(f"/cases/{case}/run", data=form)))[0]
    shown = site.read(f"/plans/{again}")
    assert "keeps every rule" in shown
    assert "Cost 2,088.28" in shown
    assert "cannot be driven" not in shown


def test_the_driver_who_fetches_a_train_is_told_that_its_track_was_filled(site):
    path = f"/plans/{plan_case(site, uploaded(site, DEMO), drivers=4, staffing='no')}"
    said = "EMU20 comes in at 2026-03-03 04:58 and needs another track, as EMU16 still fills S9."
    assert f"Shunt EMU20-1 S9 near → C1 far ! {said}" in site.read(f"{path}/sheets")
    assert "EMU16 never leaves S9, as task EMU16-1 is not driven." in site.read(path)
    assert "1 train comes in from the line" in site.read(path)


def test_no_page_passes_duties_that_are_too_long(site):
    case = uploaded(site, DEMO)
    assert '<option value="2026-03-03 00:00">' in site.get(f"/cases/{case}").text
    path = f"/plans/{plan_case(site, case, objective='balance')}"
    assert f'name="rule_shift_start" value="{at(0)}"' in site.get(path).text, "The next shift"
    shown = site.read(f"{path}/beside")
    assert "58 other tasks of the case are not in it. No duty is longer than 8:00." in shown
    path = f"/plans/{plan_case(site, case, objective='balance', max_work=300, shift_end=at(0))}"
    for ending in ("", "/sheets", "/staffing", "/beside", "/discussion"):
        shown = site.read(path + ending)
        assert "and the longest duty is 5:00." in shown
        assert "keeps every rule" not in shown
    assert "This duty lasts" in site.read(f"{path}/sheets")
    assert "This duty lasts" in sheets_of(site, path)["drivers"].rows[0][-1]


def test_everything_follows_the_chosen_point(site):
    case = uploaded(site, BALANCE)
    other, plan = plan_case(site, case), plan_case(site, case)
    path = f"/plans/{plan}"
    for name in ("1 (#1)", "2 (#4)", "3 (#4)"):
        site.post(
            f"{path}/comments", params={"kind": "driver", "name": name}, data={"text": "Tight"}
        )
    assert "Comments (1)" in site.read(path)
    assert f'href="{path}/sheets?point=4">Drivers' in site.get(f"{path}?point=4").text
    for point, status in (("11", 404), ("", 404), ("7", 303), ("4", 303)):
        assert site.post(f"{path}/point", data={"point": point}).status_code == status

    reader = site.as_role("practitioner")
    assert "Walking (m) 7,893 Imbalance 42" in reader.read(path)
    assert reader.read(f"{path}/sheets").count(f"Plan {plan} · Trade-off 4") == 2 * 3
    assert f"Plan {plan} · Trade-off 4" in reader.read(f"{path}/driver?name=2")
    assert "Trade-off 1 · Not the chosen trade-off" in reader.read(f"{path}/sheets?point=1")
    assert "Trade-off 4 · Drivers on duty 3 · Cancelled tasks 0 · Walking (m) 7,893" in site.read(
        "/cases"
    )
    assert "Walking (m) 7,785 (+108) 7,893" in site.read(f"/plans/{other}/beside")
    assert "(#" not in site.read(f"/plans/{other}/beside")
    talk = site.read(f"{path}/discussion")
    assert "Comments (2)" in talk
    assert talk.index("2 (#4)") < talk.index("On other trade-offs") < talk.index("1 (#1)")
    assert [row[0] for row in sheets_of(site, path)["drivers"].rows] == ["4"] * 3
    content = site.get(f"{path}/plan.zip").content
    alone = shunting.read_plan(parse_files([("plan.zip", content)]))
    verdict = shunting.check(shunting.read_case(load_tables(BALANCE)), alone)
    summary = json.loads(zipfile.ZipFile(io.BytesIO(content)).read("summary.json"))
    assert (verdict.violations, verdict.figures["frontier"]) == ((), [[7893, 42]])
    assert summary.items() >= verdict.figures.items()
    whole = parse_files([("plan.zip", site.get(f"{path}/plan.zip?whole=true").content)])
    assert len(whole["frontier"].rows) == 10
    assert site.with_token().get(f"/api/v1{path}").json()["chosen_point"] == "4"
    assert "Chose a trade-off" in site.read("/audit")

    site.post(f"/cases/{case}/state", data={"action": "archive"})
    assert "It is archived." in words(site.post(f"{path}/point", data={"point": "2"}))
    assert "Walking (m) 7,893" in site.read(path)


def test_the_head_that_each_printed_page_repeats_names_the_driver(site):
    html = site.get(f"/plans/{plan_case(site, uploaded(site), BEST)}/sheets").text
    assert re.findall(r"<thead>.*?<strong>(.*?)</strong>", html) == ["Driver Zhao", "Driver Li"]


def test_a_plan_that_was_cut_short_says_so_after_its_verdict(site):
    plan = shunting.solve(shunting.read_case(load_tables(BALANCE)))
    stored = plan_case(site, uploaded(site, BALANCE), replace(plan, cut_short=True))
    assert "fewer drivers. The time limit cut its search short" in site.read(f"/plans/{stored}")

"""A dated plan's pages: one date at a time, with the past fixed, and edits on like dates."""

import html
import re
from dataclasses import replace

from app.services.plans.crew_case import CrewCase
from app.services.plans.crew_plan import CrewPlan
from app.services.plans.plan_dates import plan_on
from solver import crew
from solver.crew.dates import dated
from tests.app.pages.crew.dated import (
    LIKE,
    LIKE_DUTIES,
    LIKE_TABLES,
    MON,
    THU,
    TUE,
    WED,
    from_now,
    like_dates,
    stranded,
    trip_on,
)
from tests.app.pages.crew.store import listed, saved, store
from tests.app.plans import FILES, finish_run
from tests.app.sites import id_in, words
from tests.support.cases import DATED, dated_case, dated_plan, duty_of, plan_of, tables_of


def strip(site, path):
    nav = re.search(r'<nav class="date-strip".*?</nav>', site.get(path).text, re.DOTALL)[0]
    return [" ".join(re.sub(r"<[^>]*>", " ", li).split()) for li in nav.split("<li>")[1:]]


def movable(site, path):
    """The trips that can be dragged, and those that the panel offers to move."""
    text = site.get(path).text
    dragged = " ".join(re.findall(r'data-trips="([^"]*)"', text)).split()
    return {int(each.split(":")[0]) for each in dragged}, re.findall(r'"Move (\w+)"', text)


def edit(site, plan, **form):
    return site.post(f"{plan}/edits", data=form)


def drivers_of(site, plan, train):
    duties = site.with_token().get(f"/api/v1{plan}").json()["crew"]["duties"]
    return [(d["date"], d["name"]) for d in duties if any(g["train"] == train for g in d["legs"])]


def test_the_page_opens_on_the_date_of_now_with_the_eves_overnight_duty(site):
    plan = from_now(site)
    assert strip(site, plan) == [
        "Mon 2 Mar Past",
        "Tue 3 Mar Now 2 changed",
        "Wed 4 Mar All covered",
    ]
    own = [dated(name, TUE) for name in "1243"]
    assert listed(site, plan) == [*own, dated("4", MON)]
    assert listed(site, f"{plan}?problem=changed") == [dated("1", TUE), dated("4", TUE)]
    assert "Now 8:30" in site.read(plan)
    assert "Now 8:30" not in site.read(f"{plan}?date={MON}")
    assert listed(site, f"{plan}?date={WED}")[-1] == dated("4", TUE)
    for query in ("date=2026-04-01", "date=soon", f"duty=9&date={TUE}"):
        assert site.get(f"{plan}?{query}").status_code == 404


def test_a_duty_is_found_by_its_key_or_by_its_name_and_date(site):
    plan = from_now(site)
    for view in ("", "/diagrams", "/graph", "/panel"):
        for query in (f"duty=1&date={MON}", f"duty={dated('1', MON)}"):
            said = site.read(f"{plan}{view}?{query}")
            assert "Duty 1 Mon 2 Mar · Depot Biwano" in said
            assert "7M" in said
    carried = f"{plan}?duty={dated('4', MON)}&date={TUE}"
    assert listed(site, carried) == listed(site, plan)
    assert "Duty 4 Mon 2 Mar" in site.read(carried)


def test_no_edit_is_offered_on_the_past(site):
    plan, case = from_now(site), dated_case()
    dragged, offered = movable(site, f"{plan}?duty=1")
    assert offered == ["9M", "10M"]
    assert dragged == case.due
    assert movable(site, f"{plan}?duty=1&date={MON}") == (set(), [])
    assert "Take off" not in site.read(f"{plan}?duty=1&date={MON}")
    past = {"trip": trip_on(case, "3M", TUE), "source": dated("1", TUE), "date": TUE}
    assert edit(site, plan, how="move", **past).status_code == 422


def test_only_due_trips_want_a_driver_on_the_chart_and_the_graph(site):
    plan = like_dates(site)
    assert strip(site, plan) == [
        "Mon 2 Mar 1 uncovered",
        *(f"{day} Mar All covered" for day in ("Tue 3", "Wed 4", "Thu 5")),
    ]
    assert "1 trip has no driver" in site.read(plan)
    last = site.read(f"{plan}?date={THU}")
    assert "has no driver" not in last
    assert "from Thu 5 Mar 6:25 on are outside this plan" in last
    graphs = (site.get(f"{plan}/graph?date={day}").text for day in (MON, TUE, THU))
    assert [graph.count("· No driver</title>") for graph in graphs] == [1, 0, 0]
    assert "1M A 5:40 → B 6:20 · 4 on Mon 2 Mar" in site.read(f"{plan}/graph?date={TUE}")


def test_the_dates_figures_add_up_to_the_plans():
    case = dated_case(limits="measure,max,penalty,scope\nlabour,600,0.01,total\nlabour,300,0.02,")
    plan = dated_plan()
    shown, whole = CrewPlan(CrewCase(case, ()), plan), crew.summary(case, plan)
    assert whole["penalty"] > 0
    for key in ("cost", "penalty", "duties", "working_days", "suspended", "duties_changed"):
        assert round(sum(plan_on(shown, day).figures[key] for day in case.dates), 4) == whole[key]
    assert [tally.standings for tally in shown.tallies] == [
        tally.standings for tally in crew.check(case, plan).limits
    ]


def test_a_stranded_crew_is_shown_its_way_home_and_can_be_sent_there(site):
    plan = stranded(site)
    assert "1 stranded" in strip(site, plan)[1]
    assert listed(site, f"{plan}?problem=stranded") == [dated("1", TUE)]
    said = site.read(f"{plan}?duty=1")
    assert "1 crew is stranded" in said
    assert "taxi" in said.partition("Stranded at")[2].partition("Send the crew home")[0]
    after = f"/plans/{saved(edit(site, plan, how='mend', source=dated('1', TUE), date=TUE))}"
    assert site.figures(after)["stranded"] == 0
    assert "Tue 3 Mar: Sent the crew of duty 1 home." in site.read(after)


def test_an_edit_is_for_one_date_or_for_all_that_have_the_same_duties(site):
    plan = like_dates(site)
    drop = {
        "how": "move",
        "trip": trip_on(LIKE, "10M", TUE),
        "source": dated("1", TUE),
        "date": TUE,
    }
    options = site.read(f"{plan}/edit?duty=1&date={TUE}&trip={drop['trip']}")
    assert "On all 3 dates Mon 2 Mar to Wed 4 Mar" in options

    once = edit(site, plan, **drop)
    assert f"date={TUE}" in once.headers["location"]
    one = f"/plans/{saved(once)}"
    assert [site.figures(one)["uncovered"], strip(site, one)[1]] == [2, "Tue 3 Mar 1 uncovered"]
    assert "Tue 3 Mar: Took 9M+10M B 12:30 → B 13:40 off duty 1." in site.read(one)

    drop |= {"trip": trip_on(LIKE, "10M", WED), "source": dated("1", WED), "date": WED}
    rest = f"/plans/{saved(edit(site, one, **drop, dates='all'))}"
    assert site.figures(rest)["uncovered"] == 4
    assert "Mon 2 Mar and Wed 4 Mar: Took 9M+10M" in site.read(rest)

    undone = site.post(f"{rest}/undo", data={"date": WED})
    assert undone.headers["location"].endswith(f"?date={WED}")
    back = f"/plans/{saved(undone)}"
    assert site.figures(back)["uncovered"] == 2
    assert "Mon 2 Mar and Wed 4 Mar: Undid the last change" in site.read(f"{back}/versions")


def test_an_edit_for_all_dates_that_one_of_them_refuses_is_made_on_none(site):
    tables = LIKE_TABLES | tables_of(locks=f"action,duty,train,date\nassign,1,10M,{WED}")
    plan = f"/plans/{store(site, plan_of(LIKE, LIKE_DUTIES), tables)}"
    drop = {"trip": trip_on(LIKE, "10M", TUE), "source": dated("1", TUE), "date": TUE}
    refused = edit(site, plan, how="move", dates="all", **drop)
    assert refused.status_code == 422
    assert "Wed 4 Mar: 9M+10M B 12:30 → B 13:40 is locked into duty 1." in words(refused)
    assert "Version 2" not in site.read(f"{plan}/versions")
    assert "is locked" not in site.read(f"{plan}?date={TUE}")


def test_an_uncovered_morning_trip_can_go_to_the_eves_duty(site):
    short = [
        replace(duty_of(LIKE, "4", "Biwano", d.legs[:2], date=d.date)) for d in LIKE_DUTIES[2::3]
    ]
    plan = like_dates(site, [*(d for d in LIKE_DUTIES if d.name != "4"), *short])
    trip = trip_on(LIKE, "1M", WED)
    targets = site.get(f"{plan}/targets?trip={trip}").json()["to"]
    assert "4 on Tue 3 Mar" in [each["name"] for each in targets if each["legal"]]
    made = edit(site, plan, how="move", trip=trip, target=dated("4", TUE), date=WED, dates="all")
    after = f"/plans/{saved(made)}"
    assert drivers_of(site, after, "1M") == [(str(day), "4") for day in (MON, TUE, WED)]
    assert "Tue 3 Mar to Thu 5 Mar: Gave the uncovered trip 1M" in site.read(after)
    assert "to duty 4 (from the eve)." in site.read(after)


def test_plans_are_compared_date_by_date_even_with_one_that_has_no_dates(site):
    plan, undated = like_dates(site), store(site)
    after = f"/plans/{saved(edit(site, plan, how='suspend', source=dated('2', WED)))}"
    assert strip(site, f"{after}/compare")[1:3] == [
        "Tue 3 Mar 0 duties differ",
        "Wed 4 Mar 1 duty differs",
    ]
    assert "1 duty differs 2 are the same in both" in site.read(f"{after}/compare")
    assert "3 are the same in both" in site.read(f"{after}/compare?with={undated}&date={TUE}")
    other_way = site.read(f"/plans/{undated}/compare?with={after.rpartition('/')[2]}")
    assert "1 duty differs 2 are the same in both" in other_way


def test_a_dated_case_is_uploaded_and_run_with_locks_on_its_dates(site):
    files = {path.name: path.read_bytes() for path in DATED.glob("*.csv")}
    case = id_in(site.upload(files))
    form = site.get(f"/cases/{case}")
    assert "Dates Mon 2 Mar to Wed 4 Mar" in words(form)
    assert re.findall(r'name="keep" value="(.*?)"', form.text) == ["1", "2", "4"]
    assert re.findall(r'name="unavailable_duty" value="(.*?)"', form.text) == ["1", "2", "3", "4"]

    lock = {"lock_action": "assign", "lock_train": "9M", "lock_from": "", "lock_depot": ""}
    lock |= {"lock_duty": "1", "lock_date": str(TUE)}
    run = site.start_run(case, keep=dated("2", TUE), unavailable_duty="3", **lock)
    (plan,) = finish_run(site, run, lambda _case: dated_plan())
    assert f"/plans/{plan}" in site.get(f"/runs/{run}").text
    said = site.read(f"/plans/{plan}")
    assert "Tue 3 Mar: Duty 2 is locked, to stay as it is." in said
    assert "Tue 3 Mar: 9M+10M B 12:30 → B 13:40 is locked into duty 1." in said
    assert f'value="{TUE}" selected' in html.unescape(site.get(f"/cases/{case}?run={run}").text)


def test_a_plan_uploaded_for_a_dated_case_needs_dates_and_each_duty_once_a_date(site):
    case = id_in(site.upload({path.name: path.read_bytes() for path in DATED.glob("*.csv")}))
    files = {
        f"{name}.csv": (DATED / "plan" / f"{name}.csv").read_bytes() for name in ("duties", "legs")
    }
    to = f"/cases/{case}/plans"
    assert site.figures(f"/plans/{id_in(site.upload(files, to=to))}")["cost"] == 3.8
    assert "The case has dates" in words(site.upload(FILES, to=to))
    twice = files["duties.csv"] + b"2026-03-03,2,Biwano,day,8:20,15:30\n"
    assert "row 6" in words(site.upload(files | {"duties.csv": twice}, to=to))


def test_limits_and_beds_are_those_of_the_date(site):
    tables = LIKE_TABLES | tables_of(
        lodgings=f"station,beds,date\nA,0,{TUE}",
        limits=f"name,measure,max,penalty,date\nShort days,labour,280,0.01,{WED}",
    )
    plan = f"/plans/{store(site, plan_of(LIKE, LIKE_DUTIES), tables)}"
    monday, tuesday, wednesday = (site.read(f"{plan}?date={day}") for day in (MON, TUE, WED))
    assert "Limits (" not in monday
    assert "Beds at A 1 asleep, at most 0 4 Broken" in tuesday
    assert ["1 Breaks a rule" in said for said in (monday, tuesday)] == [False, True]
    assert "Limits (1) · Penalty 0.25" in wednesday
    assert listed(site, f"{plan}?date={WED}&problem=limit-1") == [dated("2", WED)]

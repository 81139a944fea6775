import re
from dataclasses import replace
from datetime import date

from app.models import Phase, StoredPlan, TimetableVersion
from app.pages.crew import views
from app.services.incidents.assembly import phase_case
from app.services.incidents.lookup import current_timetable
from app.services.plans.record import checked_records
from app.services.plans.store import store_plans
from app.services.reviews import comments, verdicts
from app.services.reviews.subjects import DUTY, subjects_of
from solver import crew
from tests.app.pages.crew.store import TINY, edit, listed, region, saved, store
from tests.app.pages.railways.world import tiny_world
from tests.app.plans import BEST, with_duties
from tests.app.sites import words
from tests.support.cases import tiny_tables, tiny_text

ONE, TWO, FOUR = BEST.duties
VIEWS = ("", "/diagrams", "/graph", "/panel", "/compare", "/versions")


def test_the_checklist_counts_duties_and_filters_the_chart(site):
    plan = store(site)
    page = site.read(f"/plans/{plan}")
    assert "1 Early clock-in 1 Has a transfer 1 Suspended ✓ 0 Breaks a rule" in page
    assert listed(site, f"/plans/{plan}") == ["1", "2", "4", "3"]
    for problem, duties in (("early", "1"), ("transfer", "2"), ("suspended", "3"), ("limit", "")):
        assert listed(site, f"/plans/{plan}?problem={problem}") == list(duties)
    assert "No duty passes these filters" in site.read(f"/plans/{plan}?depot=Nowhere")


def test_a_duty_at_a_limit_or_past_its_basic_hours_is_on_the_checklist(site):
    rules = tiny_text("rules") + "max_labour_day,308\n"
    basics = tiny_text("basic_duties").replace("6:00,14:00", "6:00,13:30")
    plan = store(site, tables=tiny_tables(rules=rules, basic_duties=basics))
    for problem, duties in (("limit", "2"), ("after", "1"), ("tight", "2"), ("broken", "")):
        assert listed(site, f"/plans/{plan}?problem={problem}") == list(duties), problem


def test_a_panel_gives_each_rule_as_used_against_allowed_and_the_legs(site):
    panel = site.read(f"/plans/{store(site)}/panel?duty=4")
    for part in (
        "Duty 4 Depot Biwano · 3 of 3",
        "Hours 17:40–6:35 +1 Basic duty 15:00–9:00 +1",
        "Duty time 12:55 of 26:00 Labour 4:05 of 16:00 Length of sleep 6:20, at least 5:00",
        "Driving without a break 1:10 of 3:30",
        "Dinner, day 1 1:50, at least 0:40",
        "Clock-in 17:40, not before 15:00 Clock-out 6:35, not after 10:00",
        "19:10–21:40 Dinner B 21:40–22:20 14M B → A Labour 40 min Move 22:20–22:30 Pull-in A",
        "22:45–5:05 on day 2 Sleep A Day 2 5:05–5:25 Sign-on A",
        "6:20–6:35 Sign-off B Labour 15 min Labour 4h05",
    ):
        assert part in panel


def test_stepping_keeps_to_the_chosen_depot(site):
    best, tables = region()
    plan = store(site, best, tables)
    own = [duty.name for duty in best.duties if duty.depot == "E"]

    def steps(name):
        page = site.get(f"/plans/{plan}/diagrams?depot=E&duty={name}").text
        return dict(re.findall(r'rel="(prev|next)" href="[^"]*depot=E&amp;duty=(\w+)"', page))

    assert steps(own[0]) == {"next": own[1]}
    assert steps(own[5]) == {"prev": own[4], "next": own[6]}
    assert steps(own[-1]) == {"prev": own[-2]}
    assert f"Diagram of duty {own[0]}" in site.read(f"/plans/{plan}/diagrams?depot=E")


def test_a_duty_or_a_line_that_is_not_there_has_no_page(site):
    plan = store(site)
    paths = ("?duty=9", "/graph?line=2", "/graph?line=x", "/edit?duty=1&trip=99", "/edit?trip=0")
    assert [site.get(f"/plans/{plan}{path}").status_code for path in paths] == [404] * len(paths)


def test_the_figures_stand_beside_the_basic_plan_and_the_phase_before(site):
    with site.sessions.begin() as session:
        world = tiny_world(session)
        world.phase.relaxed_rules = world.phase.relaxed_rules | {"max_labour_day": "600"}
        world.phase.relaxed_reason = "Agreed with the union"
        fields = ("incident", "basic_plan", "relaxed_rules", "relaxed_reason", "closed_sections")
        later = Phase(name="Phase 2", starts_on=date(2026, 9, 14), ends_on=date(2026, 9, 20))
        for name in fields:
            setattr(later, name, getattr(world.phase, name))
        session.add(later)
        session.flush()
        first = current_timetable(session, world.phase)
        copied = {name: getattr(first, name) for name in ("tables", "counts", "source", "note")}
        session.add(TimetableVersion(phase_id=later.id, number=1, **copied))
        for phase, plan in ((world.phase, with_duties(TINY, [ONE])), (later, BEST)):
            records = checked_records(crew, TINY, plan)
            (stored,) = store_plans(session, phase_case(session, phase), records)
    page = site.read(stored.path)
    assert "This plan 4 3 1 0" in page
    assert "Basic plan 5 4 –" in page
    assert "Previous phase 1 1 3 5" in page
    assert re.search(r"Previous phase( \S+){9} 0 501 ", page)
    assert "Agreed with the union" in page
    assert "<title>Closed</title>" in site.get(f"{stored.path}/graph").text


def test_verdicts_and_comments_are_marked_on_the_chart_and_the_diagram(site):
    plan = store(site)
    with site.sessions.begin() as session:
        stored = session.get(StoredPlan, plan)
        user = session.merge(site.user)
        duties = subjects_of(stored, DUTY)
        leg = list(duties["1"].legs)[2]
        verdicts.judge(session, user, stored, duties["1"], "concern", "early_start")
        thread = comments.new_thread(stored, duties["1"], leg)
        comments.add_comment(session, user, stored, thread, "Too tight", "token")
    page = site.get(f"/plans/{plan}")
    assert "1 ! 1 Concern: Early start · 1 open comment" in words(page)
    assert page.text.count('class="flag"') == 2  # One is in the legend.
    assert listed(site, f"/plans/{plan}?problem=concern") == ["1"]
    assert f'<g data-leg="{leg}" class="commented">' in site.get(f"/plans/{plan}/diagrams").text
    edited = saved(edit(site, plan, "9M", source="1"))
    assert listed(site, f"/plans/{edited}?problem=stale") == ["1"]
    assert listed(site, f"/plans/{edited}?problem=concern") == []


def test_a_long_chart_names_every_duty_and_draws_the_rest_on_demand(site, monkeypatch):
    monkeypatch.setattr(views, "_DRAWN_WHOLE", 2)
    monkeypatch.setattr(views, "_DRAWN_FIRST", 1)
    plan = store(site)
    assert listed(site, f"/plans/{plan}") == ["1", "2", "4", "3"]
    assert "21D" not in site.read(f"/plans/{plan}")
    assert "21D" in site.read(f"/plans/{plan}?whole=1")
    assert listed(site, f"/plans/{plan}/rows?duty=2&duty=9") == ["2"]
    assert "21D" in site.read(f"/plans/{plan}/rows?duty=2")


def test_a_larger_plan_takes_no_more_queries(site):
    def queries(plan, duty):
        site.get(f"/plans/{plan}")
        with site.counting_queries() as made:
            for view in VIEWS:
                site.read(f"/plans/{plan}{view}?duty={duty}&with={plan}")
        return len(made)

    small, large = store(site), store(site, *region())
    assert queries(small, "1") == queries(large, "A001")


def test_names_stay_text_in_every_view(site):
    name = '<b x="&">/? 甲'
    quoted = '"' + name.replace('"', '""') + '"'
    tables = tiny_tables(
        basic_duties=tiny_text("basic_duties").replace("\n1,", f"\n{quoted},"),
        timetable=tiny_text("timetable").replace("\n3M,", f"\n{quoted},"),
        stations=tiny_text("stations").replace("Akane", quoted).replace("Main", quoted),
    )
    renamed = replace(ONE, name=name, legs=(replace(ONE.legs[0], train=name), *ONE.legs[1:]))
    plan = store(site, replace(BEST, duties=(renamed, TWO, FOUR), label=name), tables)
    edited = saved(edit(site, plan, "9M", source=name))
    for view in (*VIEWS, "/edit"):
        response = site.get(f"/plans/{edited}{view}", params={"duty": name, "trip": 1})
        assert name in words(response), view
        assert "<b x" not in response.text


def test_two_plans_are_compared_by_figures_distributions_and_changed_duties(site):
    plan = store(site)
    other = store(site, with_duties(TINY, [ONE, replace(TWO, legs=TWO.legs[:3] + TWO.legs[5:])]))
    response = site.get(f"/plans/{plan}/compare?with={other}")
    page = words(response)
    assert "Difference +2 +1 −1 −4" in page
    assert "2 duties differ 1 is the same in both" in page
    assert re.search(r"Duty 2 Plan 1 8:20–15:25 .* Plan 2 .* Duty 4 .* Plan 2 Not worked", page)
    assert "Duties, by clock-in; 6:00–7:00: 1 / 1; 7:00–8:00: 0 / 0" in response.text
    assert "17:00–18:00: 1 / 0" in response.text
    assert response.text.count('class="picked"') == 1


def test_a_lone_plan_has_nothing_to_be_compared_with(site):
    assert "There is no other plan" in site.read(f"/plans/{store(site)}/compare")

"""From draft to publication."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from sqlalchemy import select, text
from sqlalchemy.exc import DBAPIError

from app.models import AuditEntry, Phase
from app.services.incidents.timetables import add_timetable
from app.services.plans.states import published_plan, states
from app.services.publishing.lookup import publications_of
from tests.app.pages.rosters.world import (
    next_phase,
    publish,
    relax,
    rostered_world,
    set_cell,
    stored_plan,
)
from tests.app.plans import BEST, with_duties
from tests.app.sites import words
from tests.support.demo import example_tables


@pytest.fixture
def world(site):
    return rostered_world(site)


def number(path):
    return int(path.rpartition("/")[2])


def states_of(site, *paths):
    with site.sessions.begin() as session:
        found = states(session, map(number, paths))
    return " ".join(found[number(path)] for path in paths)


def issues(site, world):
    with site.sessions.begin() as session:
        return publications_of(session, world.phase.id)


def approve(site, path, **form):
    return site.post(f"{path}/approval", data={"depot": "Biwano"} | form)


def test_a_plan_goes_from_draft_to_superseded(site, world):
    first, second = stored_plan(site, world.phase), stored_plan(site, world.phase)
    dispatcher = site.as_role("dispatcher")
    own = site.as_role("practitioner", [(world.railway.id, "Biwano")])
    assert "not in review" in words(approve(own, first))
    dispatcher.post(f"{first}/review-request")
    assert states_of(site, first, second) == "in_review draft"

    for depots in ([(world.railway.id, "Other")], [(None, "Biwano")]):
        assert approve(site.as_role("practitioner", depots), first).status_code == 403
    assert approve(own, first, depot="Nowhere").status_code == 409
    approve(own, first)
    assert approve(own, first).status_code == 303
    assert states_of(site, first) == "approved"
    approve(own, first, withdraw="yes")
    assert states_of(site, first) == "in_review"
    approve(own, first)
    dispatcher.post(f"{first}/review-request", data={"withdraw": "yes"})
    dispatcher.post(f"{first}/review-request")
    assert states_of(site, first) == "in_review"
    approve(own, first)

    assert publish(dispatcher, first, reason="").status_code == 303
    assert approve(own, first, withdraw="yes").status_code == 409
    assert states_of(site, first, second) == "published draft"
    publish(dispatcher, second, replaces=1)
    assert states_of(site, first, second) == "superseded published"
    publish(dispatcher, first, reason="", replaces=2)
    assert states_of(site, first, second) == "published superseded"
    with site.sessions.begin() as session:
        assert published_plan(session, world.phase.id).path == first
        entries = session.scalars(select(AuditEntry).filter_by(path=f"{second}/publish")).all()
        assert [(e.user_id, e.action) for e in entries] == [
            (dispatcher.user.id, "Published a plan")
        ]
        assert entries[0].what.endswith("No time to wait")


def test_a_missing_approval_or_an_uncovered_trip_needs_a_reason(site, world):
    whole = stored_plan(site, world.phase)
    partial = stored_plan(site, world.phase, lambda case: with_duties(case, BEST.duties[1:]))
    site.post(f"{partial}/review-request")
    approve(site, partial)
    for path in (whole, partial):
        refused = publish(site, path, reason=" \n ")
        assert refused.status_code == 422
        assert "Say why" in words(refused)
    assert "x" * 2001 in publish(site, whole, reason="x" * 2001).text
    assert not issues(site, world)
    publish(site, whole, reason="The depot <cannot> be reached")
    said = words(site.get(f"{partial}/publish"))
    assert "Without the approval of Biwano The depot <cannot> be reached" in said


def test_a_plan_that_breaks_a_rule_cannot_be_published_for_any_reason(site, world):
    early = replace(BEST.duties[0], name="3")
    path = stored_plan(
        site, world.phase, lambda case: replace(BEST, duties=(early, *BEST.duties[1:]))
    )
    refused = publish(site, path)
    assert refused.status_code == 409
    assert "before its basic duty" in words(refused)
    assert "No time to wait" in refused.text
    assert site.post(f"{path}/review-request").status_code == 409
    assert states_of(site, path) == "draft"


def change_timetable(site, world):
    timetable = example_tables()["timetable"]
    rows = tuple(tuple(cell.replace("12:30", "12:31") for cell in row) for row in timetable.rows)
    with site.sessions.begin() as session:
        phase = session.get(Phase, world.phase.id)
        add_timetable(session, None, phase, {"timetable": replace(timetable, rows=rows)})


def test_a_plan_is_checked_again_under_what_has_changed_since_its_run(site, world):
    path = stored_plan(site, world.phase)
    relax(site, world.phase, max_duty_day="400")
    assert "The labour rules have changed since the run" in words(publish(site, path))
    relax(site, world.phase, max_duty_day="700")
    assert "It keeps every rule under today’s" in words(site.get(f"{path}/publish"))
    change_timetable(site, world)
    assert "The timetable has changed since the run" in words(publish(site, path))
    assert not issues(site, world)


def test_a_correction_that_cuts_a_rest_takes_a_reason(site, world):
    # Duty 2 comes 10 minutes early when its basic duty starts at 8:30.
    relax(site, world.phase, max_early_clock_in="30", min_home_rest="685")
    with site.sessions.begin() as session:
        basic = session.get(Phase, world.phase.id).basic_plan
        duties = basic.tables["duties"]
        rows = [[cell.replace("7:30", "8:30") for cell in row] for row in duties["rows"]]
        basic.tables = basic.tables | {"duties": duties | {"rows": rows}}
        session.execute(text("DELETE FROM attendance WHERE duty = '3'"))
    path = stored_plan(site, world.phase)
    assert "It keeps every rule under today’s" in words(site.get(f"{path}/publish"))
    # Duty 3 is suspended in the phase, and so takes nobody's rest there.
    set_cell(site, world, "101", 7, "3")
    assert "at home before" not in words(site.get(f"{path}/publish"))
    set_cell(site, world, "101", 6, "3")
    set_cell(site, world, "101", 7, "2")
    refused = words(site.post(f"{path}/publish", data={"replaces": 0}))
    assert "Say why the plan is published all the same." in refused
    assert "101 架空 一郎 has 11:20 at home before duty 2. The rule is 11:25." in refused


def test_of_two_who_publish_at_once_one_wins_and_the_other_is_told(site, world):
    paths = [stored_plan(site, world.phase) for _ in range(2)]
    people = [site.as_role("dispatcher") for _ in paths]
    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(publish, people * 2, paths * 2))
    assert sorted(reply.status_code for reply in replies) == [303, 303, 409, 409]
    refused = next(reply for reply in replies if reply.status_code == 409)
    assert "while you had this page open" in words(refused)
    assert 'name="replaces" value="1"' in refused.text
    assert len(issues(site, world)) == 1
    assert publish(site, stored_plan(site, next_phase(site, world))).status_code == 303


@pytest.mark.parametrize(
    ("statement", "complaint"),
    [
        (
            """INSERT INTO publications
            (phase_id, number, plan_id, reason, unapproved, handout, author_id)
            SELECT phase_id, 2, plan_id, reason, unapproved, handout, author_id
            FROM publications""",
            "one_published_plan_a_phase",
        ),
        ("UPDATE publications SET handout = '{}'", "publications"),
        (
            """UPDATE publications SET superseded_at = now();
            UPDATE publications SET superseded_at = NULL""",
            "publications",
        ),
    ],
)
def test_the_database_holds_one_publication_a_phase_and_never_changes_it(
    site, world, statement, complaint
):
    publish(site, stored_plan(site, world.phase))
    with pytest.raises(DBAPIError) as refused, site.sessions.begin() as session:
        session.execute(text(statement))
    assert complaint in str(refused.value.orig)

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime

from sqlalchemy import func, select

from app.models import AuditEntry, StoredPlan
from solver import crew
from tests.app.pages.crew.store import TINY, duties_of, edit, saved, store, trip_of
from tests.app.plans import BEST, finish_run, with_duties
from tests.app.sites import words
from tests.support.cases import tiny_tables, tiny_text

ONE, TWO, FOUR = BEST.duties


def plans_stored(site):
    with site.sessions() as session:
        return session.scalar(select(func.count(StoredPlan.id)))


def test_a_move_makes_a_version_with_its_author_and_leaves_the_old_one(site):
    (plan,) = finish_run(
        site, site.start_run(site.add_case()), lambda _: replace(BEST, lower_bound=4)
    )
    dispatcher = site.as_role("dispatcher")
    edited = saved(edit(dispatcher, plan, "11M", source="4", target="3"))
    assert duties_of(site, edited) == duties_of(site, plan) | {"3": "11M 12M", "4": "14M 1M"}
    assert duties_of(site, plan)["4"] == "11M 12M 14M 1M"
    page = site.read(f"/plans/{edited}")
    gap = "No plan of ordinary duties can be more than 28.6%"
    assert f"Version 2 Checked: every duty keeps every rule. {gap}" in page
    history = site.read(f"/plans/{edited}/versions")
    assert "Moved 11M+12M B 18:00 → B 19:10 from duty 4 to duty 3. dispatcher" in history
    assert "This is version 1 of 2" in site.read(f"/plans/{plan}")
    assert "data-trips" not in site.get(f"/plans/{plan}").text
    assert "The plan is ready" in site.read("/runs/1")
    with site.sessions() as session:
        entry = session.scalars(select(AuditEntry).filter_by(action="Edited a plan")).one()
    assert (entry.user_id, entry.path) == (dispatcher.user.id, f"/plans/{edited}")


def test_a_refused_edit_names_the_rule_and_the_miss_and_stores_nothing(site):
    plan = store(site)
    response = edit(site, plan, "9M", source="1", target="3")
    assert response.status_code == 422
    assert (
        "Nothing was changed. Duty 3 would clock in by 12:10, at least 50 min over "
        "“Early clock-in allowed” (0)"
    ) in words(response)
    assert plans_stored(site) == 1


def test_the_options_say_which_duties_can_take_a_trip_and_with_which_rides(site):
    plan = store(site, with_duties(TINY, [ONE, FOUR]))
    page = site.read(f"/plans/{plan}/edit?trip={trip_of('21D')}")
    assert "1 duty can take it" in page
    assert "2 Suspended 8:20–12:15 · Labour 3:55 ＋ Transfer taxi B 8:40 → D 9:30" in page
    assert "3 duties cannot" in page
    answers = site.get(f"/plans/{plan}/targets?trip={trip_of('21D')}").json()["to"]
    assert [answer["duty"] for answer in answers if answer["legal"]] == ["2"]
    covered = saved(edit(site, plan, "21D", target="2"))
    assert duties_of(site, covered)["2"] == "taxi* 21D 22D taxi*"


def test_a_trip_taken_off_is_listed_as_uncovered(site):
    edited = saved(edit(site, store(site), "9M", source="1"))
    assert "9M B 12:30 B 13:40 It was taken off its duty by hand." in site.read(f"/plans/{edited}")


def test_undo_goes_back_a_step_each_time_and_any_version_can_be_brought_back(site):
    first = store(site)
    second = saved(edit(site, first, "9M", source="1"))
    third = saved(edit(site, second, "11M", source="4", target="3"))
    fourth = saved(site.post(f"/plans/{third}/undo"))
    assert duties_of(site, fourth) == duties_of(site, second)
    fifth = saved(site.post(f"/plans/{fourth}/undo"))
    assert duties_of(site, fifth) == duties_of(site, first)
    assert "nothing to undo" in words(site.post(f"/plans/{fifth}/undo"))
    assert site.post(f"/plans/{third}/undo").status_code == 409
    assert site.post(f"/plans/{third}/restore", data={"latest": fourth}).status_code == 409
    sixth = saved(site.post(f"/plans/{third}/restore", data={"latest": fifth}))
    assert duties_of(site, sixth) == duties_of(site, third)
    assert duties_of(site, saved(site.post(f"/plans/{sixth}/undo"))) == duties_of(site, first)


def test_two_people_can_edit_at_once_unless_it_is_the_same_duty(site):
    plan, other = store(site), site.as_role("dispatcher")
    with ThreadPoolExecutor(2) as pool:
        one = pool.submit(edit, other, plan, "9M", source="1")
        two = pool.submit(edit, site, plan, "11M", source="4", target="3")
        latest = max(saved(one.result()), saved(two.result()))
    assert {"1": "3M 4M 6M 7M", "3": "11M 12M"}.items() <= duties_of(site, latest).items()
    late = edit(site, plan, "3M", source="1")
    assert late.status_code == 409
    assert "saved version 3" in words(late)
    assert f'href="/plans/{latest}">Open the latest version</a>' in late.text


def test_a_double_click_makes_one_version(site):
    plan = store(site)
    form = {"source": "1", "csrf_token": site.csrf_token}
    assert saved(edit(site, plan, "9M", **form)) == saved(edit(site, plan, "9M", **form))
    assert plans_stored(site) == 2


def test_a_practitioner_changes_only_their_own_depots_duties(site):
    basics = tiny_text("basic_duties").replace("3,Biwano", "3,Annex")
    tables = tiny_tables(depots="depot,station\nBiwano,B\nAnnex,B", basic_duties=basics)
    plan = store(site, tables=tables)
    own = site.as_role("practitioner", [(None, "Biwano")])
    stranger = site.as_role("practitioner", [(None, "Annex")])
    assert "data-trips" not in stranger.get(f"/plans/{plan}").text
    assert edit(stranger, plan, "9M", source="1").status_code == 403
    assert edit(own, plan, "11M", source="4", target="3").status_code == 403
    options = own.read(f"/plans/{plan}/edit?duty=4&trip={trip_of('11M')}")
    assert "Duty 3 is at depot Annex, whose duties you may not change" in options
    edited = saved(edit(own, plan, "9M", source="1"))
    assert stranger.post(f"/plans/{edited}/undo").status_code == 403
    assert stranger.post(f"/plans/{plan}/restore", data={"latest": edited}).status_code == 403
    assert own.post(f"/plans/{edited}/undo").status_code == 303


def test_only_a_dispatcher_brings_back_a_version_that_changes_no_duty(site):
    first = store(site)
    second = saved(edit(site, first, "9M", source="1"))
    latest = {"latest": saved(site.post(f"/plans/{second}/undo"))}
    for depots in ([], [(None, "Annex")], [(None, "Biwano")]):
        refused = site.as_role("practitioner", depots).post(f"/plans/{first}/restore", data=latest)
        assert refused.status_code == 403
        assert "That changes no duty of your depots" in words(refused)
    assert plans_stored(site) == 3
    same = saved(site.as_role("dispatcher").post(f"/plans/{first}/restore", data=latest))
    assert site.as_role("practitioner").post(f"/plans/{same}/undo").status_code == 403
    assert plans_stored(site) == 4


def test_an_archived_plan_cannot_be_edited(site):
    plan = store(site, archived_at=datetime.now(UTC))
    assert "archived" in words(edit(site, plan, "9M", source="1"))
    assert plans_stored(site) == 1


def test_an_edit_that_makes_no_sense_is_refused_in_words(site):
    plan = store(site)
    for form, said in (
        ({"how": "move", "trip": "²"}, "does not say which trip"),
        ({"how": "swap", "trip": "1", "source": "1"}, "does not say which trip"),
        ({"how": "move", "trip": "999", "source": "1"}, "Duty 1 does not drive that trip"),
        ({"how": "move", "trip": "1", "target": "3"}, "not among the uncovered"),
        ({"how": "move", "trip": "1", "source": "1", "target": "9"}, "Duty 9 cannot be given"),
        ({"how": "move", "trip": "1", "source": "1", "target": "1"}, "Choose another duty"),
        ({"how": "suspend", "source": "3"}, "The plan has no duty 3"),
        ({"how": "mend", "source": "1"}, "Duty 1 cannot be improved"),
    ):
        response = site.post(f"/plans/{plan}/edits", data=form)
        assert (response.status_code, said in words(response)) == (422, True), words(response)
    assert plans_stored(site) == 1


def test_an_offer_names_the_soft_limits_that_it_pays_and_a_standby_turn_is_worded_as_one(site):
    tables = tiny_tables(
        limits="name,measure,max,penalty\n<b>Short</b>,labour,0:30,0.01",
        standby="name,station,start,end\nS1,B,14:30,15:30",
    )
    case = crew.read_case(tables)
    plan, turn = store(site, with_duties(case, BEST.duties), tables), trip_of("S1", case)
    page = site.read(f"/plans/{plan}/edit?trip={turn}")
    assert "Move standby S1 B 14:30–15:30" in page
    assert "Nobody takes this standby turn." in page
    assert "3 Suspended 14:10–15:45 · Labour 1:35 +1.65 <b>Short</b> +0.65" in page
    assert "<b>Short" not in site.get(f"/plans/{plan}/edit?trip={turn}").text
    first = site.get(f"/plans/{plan}/targets?trip={turn}").json()["to"][0]
    assert first["text"] == "It needs no new ride. Penalties: “<b>Short</b>” +0.65."
    form = {"how": "move", "trip": turn, "target": "3"}
    edited = saved(site.post(f"/plans/{plan}/edits", data=form))
    assert duties_of(site, edited)["3"] == "S1*"

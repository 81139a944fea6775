"""The admin's form: its preview, its versions, and two admins at once."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from sqlalchemy import update
from sqlalchemy.exc import DBAPIError

from app.models import BasicPlan, Phase, Publication, RuleVersion
from app.services.incidents.assembly import phase_tables
from solver import crew
from tests.app.pages.reviews.scene import DEPOT, FOUR, SHORTER_ONE, TWO, fields_of
from tests.app.sites import words


class Form:
    """One person's open form."""

    def __init__(self, client, path):
        self.client, self.path = client, path
        self.shown = client.get(path)

    def send(self, reason=None, button=None, **rules):
        typed = {f"rule-{name}": text for name, text in rules.items()} | (button or {})
        typed |= {} if reason is None else {"reason": reason}
        self.shown = self.client.post(self.path, data=self.fields | typed)
        return self.shown

    def save(self, reason=None, **rules):
        return self.send(reason, {"save": "yes"}, **rules)

    def check_and_save(self, reason="Agreed", **rules):
        self.send(reason, **rules)
        assert self.save().status_code == 303, words(self.shown)

    @property
    def fields(self):
        return fields_of(self.shown, "rule-form")


def form_of(scene, depot="", client=None):
    return Form(client or scene.site, f"/railways/{scene.railway}/rules/edit?depot={depot}")


def rules_of_phase(scene):
    with scene.site.sessions() as session:
        tables = phase_tables(session, session.get(Phase, scene.phase))
    return crew.read_case(tables).depots[DEPOT].rules


def test_the_form_is_drawn_from_the_definitions(scene, monkeypatch):
    new = replace(crew.RULES["min_sleep"], name="min_nap", help="Shortest nap", group="")
    monkeypatch.setitem(crew.RULES, "min_nap", new)
    whole, depot = form_of(scene), form_of(scene, DEPOT)
    assert {name for name in crew.RULES if f"rule-{name}" not in whole.fields} == {"now", "until"}
    assert {name[5:] for name in depot.fields if name.startswith("rule-")} == {
        name for name, rule in crew.RULES.items() if rule.per_depot
    }
    assert "Other rules Shortest nap min_nap · 0 to 100,000 min" in words(depot.shown)
    assert "Inherits 5:30 (set for the railway)" in words(depot.shown)
    assert "Inherits 540 min (built-in default)" in words(depot.shown)


def test_nothing_is_saved_before_its_effect_on_the_plans_was_shown(scene):
    form = form_of(scene, DEPOT)
    said = words(form.save("Union agreement", max_duty_day="7:00"))
    assert "Not saved yet" in said
    assert "2 duties would break" in said
    broken = "by up to 45 min Duty 1 lasts 465 min, 45 min over “Longest day duty” (420) Duty 2"
    assert broken in said
    assert "Not saved yet" in words(form.save(max_duty_day="430"))
    assert len(scene.rows(RuleVersion)) == 1

    assert "Say why" in words(form.save(""))
    twice = form.fields | {"save": "yes", "reason": "Union agreement"}
    assert [scene.site.post(form.path, data=twice).status_code for _ in range(2)] == [303, 303]
    first, second = scene.rows(RuleVersion)
    assert second.values == first.values | {f"max_duty_day@{DEPOT}": "430"}
    assert (second.number, second.reason, second.author.name) == (2, "Union agreement", "admin")
    assert scene.logged().count("Changed labour rules") == 2
    assert rules_of_phase(scene).max_duty_day == 430 * 60
    assert "1 duty breaks them" in scene.practitioner().read(
        f"/railways/{scene.railway}/rules/plans"
    )
    assert "Nothing has changed" in words(form_of(scene, DEPOT).save("Again", max_duty_day="7:10"))


def test_the_preview_takes_basic_plans_and_prefers_a_published_plan(scene):
    scene.add_plan([SHORTER_ONE, FOUR])
    assert "Keeps every rule" in words(form_of(scene).send(max_duty_day="400"))
    basic = scene.add_plan([TWO])
    with scene.site.sessions.begin() as session:
        rest = {"author_id": scene.site.user.id, "reason": "", "unapproved": [], "handout": {}}
        session.add(Publication(phase_id=scene.phase, number=1, plan_id=scene.plan, **rest))
        session.execute(update(BasicPlan).values(plan_id=basic))
    said = words(form_of(scene).send(max_duty_day="400"))
    assert f"Drivers Plan {basic} · basic plan 1 duty would break" in said
    assert f"Phase 1 Plan {scene.plan} · published 2 duties would break" in said


def test_a_rule_that_cuts_trips_anew_is_previewed_too(scene):
    assert "Keeps every rule" in words(form_of(scene).send(cost_ride="1"))
    said = words(form_of(scene).send(min_relief_stop="15"))
    assert "Duty 1 drives only part of the trip" in said
    assert "For example: drives only part of the trip" in said
    assert "whole_trip" not in said


@pytest.mark.parametrize(
    ("rule", "text", "message"),
    [
        ("sign_on", "<b>soon", "“<b>soon” is not a number"),
        ("sign_on", "-1", "is out of range"),
        ("max_working_days", "1.5", "is not a whole number"),
        (
            "lunch_until",
            "11:20",
            "leaves no room for “Time for lunch, day duty”",
        ),
        ("goal", "least_change", "needs a previous plan"),
    ],
)
def test_a_bad_value_is_named_and_the_form_keeps_all_that_was_typed(scene, rule, text, message):
    form = form_of(scene)
    response = form.save("Why not", min_sleep="6:00", **{rule: text})
    assert (response.status_code, "<b>soon" in response.text) == (422, False)
    assert message in words(response)
    kept = [form.fields[name] for name in (f"rule-{rule}", "rule-min_sleep", "reason")]
    assert kept == [[text], ["6:00"], ["Why not"]]


def test_a_preset_fills_the_form_and_saves_nothing(scene):
    form = form_of(scene, DEPOT)
    said = words(form.send(button={"preset": "room_for_delays"}, sign_on="20"))
    assert "Examples only, not legal advice" in said
    assert (form.fields["rule-min_connection"], form.fields["rule-sign_on"]) == (["15"], ["20"])
    assert len(scene.rows(RuleVersion)) == 1


def test_the_second_admin_is_told_and_both_keep_their_changes(scene):
    mine, theirs = form_of(scene), form_of(scene, client=scene.site.as_role("admin", name="other"))
    mine.send("Mine", max_gap="250", min_sleep="280", pull_in="")
    theirs.check_and_save("Theirs", max_gap="260", max_continuous="200")
    response = mine.save()
    assert response.status_code == 409
    assert "saved by other" in words(response)
    assert "They set this to 260 min" in words(response)
    assert mine.save().status_code == 303
    last = scene.rows(RuleVersion)[-1]
    assert (last.number, last.reason, "pull_in" in last.values) == (3, "Mine", False)
    assert [last.values[r] for r in ("max_gap", "min_sleep", "max_continuous")] == [
        "250",
        "280",
        "200",
    ]


def test_of_saves_at_the_same_moment_one_wins(scene):
    forms = [form_of(scene, client=scene.site.as_role("admin")) for _ in range(3)]
    for number, form in enumerate(forms):
        form.send("Now", max_gap=str(250 + number))
    with ThreadPoolExecutor() as pool:
        assert sorted(r.status_code for r in pool.map(Form.save, forms)) == [303, 409, 409]


def test_any_two_versions_compare_and_an_old_one_returns_as_a_new_one(scene):
    path, site = f"/railways/{scene.railway}/rules/versions", scene.site
    form_of(scene).check_and_save(max_gap="250")
    form_of(scene, DEPOT).check_and_save(max_gap="200")
    reader = scene.practitioner()
    assert "1 difference" in reader.read(f"{path}/3")
    for query in ("3?with=1", "1?with=3"):
        said = reader.read(f"{path}/{query}")
        assert "Whole railway 240 min (inherited) 250 min Looser" in said
        assert "Depot Biwano 240 min (inherited) 200 min Stricter" in said
    assert [site.get(f"{path}/{query}").status_code for query in ("4", "1?with=4")] == [404, 404]

    def restore(number, base, reason="Back"):
        return site.post(f"{path}/{number}/restore", data={"base": base, "reason": reason})

    assert "Keeps every rule" in site.read(f"{path}/1/restore")
    refused = restore(1, 2), restore(1, 3, ""), restore(3, 3)
    assert [response.status_code for response in refused] == [409, 422, 422]
    assert restore(1, 3).status_code == 303
    first, *_, last = scene.rows(RuleVersion)
    assert (last.number, last.restores, last.values) == (4, 1, first.values)
    assert "Restores version 1" in reader.read(path)
    with pytest.raises(DBAPIError, match="never changes"), site.sessions.begin() as session:
        session.execute(update(RuleVersion).values(reason="Rewritten"))


def test_a_phase_relaxes_rules_in_plain_sight_and_for_itself_alone(scene):
    form_of(scene, DEPOT).check_and_save(max_duty_day="430")
    path, dispatcher = f"/phases/{scene.phase}/rules", scene.site.as_role("dispatcher")
    form, late = Form(dispatcher, path), Form(scene.site, path)
    assert "1 duty that breaks a rule now would be legal" in words(form.send(max_duty_day="480"))
    assert "Say why" in words(form.save())
    assert form.save("Too few crews").status_code == 303
    assert rules_of_phase(scene).max_duty_day == 480 * 60
    assert scene.rows(RuleVersion)[-1].values[f"max_duty_day@{DEPOT}"] == "430"
    assert "Relaxed labour rules" in scene.logged()

    reader = scene.practitioner()
    assert "Depot Biwano 430 min 480 min" in reader.read(path)
    assert "rule-form" not in reader.get(path).text
    for page in (f"/phases/{scene.phase}", f"/railways/{scene.railway}/rules"):
        assert "Too few crews" in reader.read(page)
    assert "Keeps every rule" in reader.read(f"/railways/{scene.railway}/rules/plans")

    assert late.save("Later", max_gap="300").status_code == 409
    assert (late.fields["rule-max_gap"], late.fields["rule-max_duty_day"]) == (["300"], ["480"])
    late.check_and_save("", max_gap="", max_duty_day="")
    assert rules_of_phase(scene).max_duty_day == 430 * 60

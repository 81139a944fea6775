"""Limits: written as sentences, previewed, kept in versions, relaxed, uploaded and sent."""

import io
import re
import zipfile
from dataclasses import replace

from sqlalchemy import update

from app.models import BasicPlan, Phase, Railway, RuleVersion
from app.pages.rules.spreads import Spreads
from app.services.incidents.assembly import phase_tables
from app.services.rules.limits import as_tables, from_stored, to_stored
from app.services.rules.store import current_version, limits_of, save_version
from app.services.upkeep.network import create_railway
from app.services.upkeep.spread import Spread
from solver import crew
from solver.crew import Condition, Limit
from solver.crew.checking.limit_words import sentence
from solver.crew.starter_limits import STARTER_LIMITS
from solver.tables import parse_files, to_json
from tests.app.pages.reviews.scene import DEPOT
from tests.app.pages.rules.test_form import Form, form_of
from tests.app.sites import case_files, words

# The plan's three duties drive for 3:55, 2:25 and 2:55. The last is overnight.
DRIVING = Limit("driving", most=3 * 3600, name="At the wheel")
SHARE = Limit("duties", most=40, when=(Condition("driving", ">", 9000),), scope="share")
SOFT = Limit("driving", least=165 * 60, depot=DEPOT, penalty=0.01)
STATIONS = case_files("tiny")["stations.csv"]
NO_DISTANCE = STATIONS.replace(b"Main,90", b"Branch,0")
SAVE = {"save": "yes"}


def fields(key, when=(), **typed):
    rows = dict(zip(("if", "sign", "amount"), map(list, zip(*when, strict=True)), strict=False))
    return {f"limit-{key}-{name}": text for name, text in (typed | rows).items()}


def store(scene, *limits):
    with scene.site.sessions.begin() as session:
        values = current_version(session, scene.railway).values
        return list(
            limits_of(save_version(session, scene.railway, values, None, "Set", limits=limits))
        )


def set_stations(scene, text):
    stations = to_json(parse_files([("stations.csv", text)]))
    with scene.site.sessions.begin() as session:
        railway = session.get(Railway, scene.railway)
        railway.tables = railway.tables | stations


def case_of(scene):
    with scene.site.sessions() as session:
        return crew.read_case(phase_tables(session, session.get(Phase, scene.phase)))


def test_a_limit_is_written_from_lists_previewed_saved_and_read_by_all(scene):
    form = form_of(scene)
    typed = fields(
        "new1",
        [("labour", ">", "2:00"), ("breaks", ">=", "1")],
        name="<b>Wheel",
        depot=DEPOT,
        kind="day",
        measure="driving",
        max="3:00",
    ) | fields("new2", measure="driving", min="165", soft="yes", penalty="0.01", depot=DEPOT)
    written = (
        "In depot Biwano, day duties with over 2:00 of labour and at least 1 break drive at most "
        "3:00; hard"
    )
    path = f"/railways/{scene.railway}/rules"
    live = words(scene.site.post(f"{path}/preview?part=limits", data=form.fields | typed))
    assert written in live
    assert "1 of 2 duties would break it. Lowest 2:25, median 2:25, highest 3:55." in live
    assert "1 of 3 duties would pay, 0.2 in all." in live

    said = words(form.send("Agreed", typed | SAVE))
    assert "Not saved yet" in said
    assert "1 duty would break <b>Wheel 1 time · by up to 55 min Duty 1 has 235 min" in said
    assert "Penalties 0 → 0.2" in said
    assert "<b>Wheel" not in form.shown.text
    assert form.save().status_code == 303
    when = Condition("labour", ">", 7200), Condition("breaks", ">=", 1)
    wheel = replace(DRIVING, name="<b>Wheel", depot=DEPOT, kind="day", when=when)
    assert case_of(scene).limits == (wheel, SOFT)
    reader = scene.practitioner()
    assert written in reader.read(path)
    assert "Penalties 0.2" in reader.read(f"{path}/plans")
    assert "Nothing has changed" in words(form_of(scene).save("Again"))


def test_the_preview_tells_apart_unnamed_limits_on_one_measure(scene):
    store(scene, replace(DRIVING, name=""))
    form = form_of(scene)
    typed = fields("new1", measure="driving", min="2:30")
    path = f"/railways/{scene.railway}/rules/preview"
    shown = words(scene.site.post(path, data=form.fields | typed))
    assert "duties drive at least 2:30 1 time · by up to 5 min" in shown
    assert "1 other duty breaks a rule already." in shown


def test_a_fault_names_its_limit_and_cause_and_all_that_was_typed_stays(scene):
    store(scene, DRIVING)
    set_stations(scene, NO_DISTANCE)
    form = form_of(scene)
    for typed, message in (
        ({"measure": "breaks", "max": "2:00"}, "At most: “2:00” is a time, but breaks is a number"),
        ({"measure": "drving", "max": "1"}, 'Did you mean "driving"?'),
        ({"measure": "labour"}, "At most: Give the least, the most, or both."),
        ({"measure": "labour", "max": "5", "soft": "yes"}, "Price: Give a price"),
        ({"measure": "labour", "max": "5", "depot": "Gone"}, "“Gone” is not a depot"),
        ({"scope": "share", "max": "5"}, "A share needs a condition"),
        ({"measure": "driving", "min": "4:00"}, "contradicts the limit “At the wheel” (at most"),
        ({"measure": "labour", "min": "17:00"}, "contradicts “Most labour, day duty” (540)"),
        ({"measure": "km", "max": "90"}, "Basic plan “Drivers”: needs distances that are not"),
    ):
        sent = fields("new1", name="Mine", **typed)
        form.shown = scene.site.get(form.path)
        response = form.send("Why not", sent | SAVE, max_gap="250")
        assert response.status_code == 422
        assert re.search(f"1 fault to fix Mine : [^:]*:? ?.*{re.escape(message)}", words(response))
        assert {name: form.fields[name][0] for name in sent} == sent
        assert form.fields["rule-max_gap"] == ["250"]
    assert len(scene.rows(RuleVersion)) == 2

    scene.add_plan()
    set_stations(scene, STATIONS)
    said = words(form.send())
    assert "2 of 3 duties would break it. Lowest 80 km, median 110 km, highest 160 km." in said
    assert "Mine 2 times Duty 1 has 160 km of driving, 70 km over" in said


def test_two_admins_keep_their_limits_and_an_old_version_returns(scene):
    wheel, soft, share = store(scene, DRIVING, SOFT, SHARE)
    mine, theirs = form_of(scene), form_of(scene, client=scene.site.as_role("admin"))
    new = {"measure": "breaks", "soft": "yes", "penalty": "1"}
    mine.send("Mine", fields(wheel, max="4:00") | fields("new1", max="4", **new))
    changes = fields(wheel, max="3:10") | fields(soft, remove="yes") | fields(share, max="80")
    theirs.send("Theirs", changes | fields("new1", max="5", **new))
    assert theirs.save().status_code == 303
    assert mine.save().status_code == 409
    assert "They made this “In each depot, duties drive at most 3:10; hard”" in words(mine.shown)
    assert mine.save().status_code == 303
    breaks = (Limit("breaks", most=most, penalty=1) for most in (5, 4))
    assert case_of(scene).limits == (replace(DRIVING, most=14400), replace(SHARE, most=80), *breaks)

    path = f"/railways/{scene.railway}/rules/versions"
    said = scene.site.read(f"{path}/4?with=2")
    assert "5 differences" in said
    assert (
        "at most 3:00; hard At the wheel In each depot, duties drive at most 4:00; hard Looser"
        in said
    )
    assert "0.01 for each minute short of that – Removed" in said
    assert "Depot Biwano has a share of 66.67%" in scene.site.read(f"{path}/2/restore")
    assert scene.site.post(f"{path}/2/restore", data={"base": 4, "reason": "Back"}).is_redirect
    assert scene.rows(RuleVersion)[-1].limits == scene.rows(RuleVersion)[1].limits


def test_a_phase_eases_softens_and_lifts_limits_and_that_follows_later_versions(scene):
    wheel, soft, share = store(scene, DRIVING, SOFT, SHARE)
    form = Form(scene.site.as_role("dispatcher"), f"/phases/{scene.phase}/rules")
    assert "“2:00” relaxes nothing" in words(form.send("Short", fields(wheel, max="2:00")))
    eased = fields(wheel, max="4:00") | fields(soft, lifted="yes") | fields(share, penalty="2")
    said = words(form.send("", eased | SAVE))
    assert "1 duty that breaks a rule now would be legal. Penalties 0.2 → 1.6" in said
    assert "Say why" in said
    assert form.save("Too few crews").status_code == 303
    relaxed = replace(DRIVING, most=14400), replace(SHARE, penalty=2)
    assert case_of(scene).limits == relaxed
    plan, reader = scene.add_plan(), scene.practitioner()
    notice = "drive at most 4:00; hard · Normally: at most 3:00; hard"
    for page in (f"/phases/{scene.phase}", f"/plans/{plan}"):
        assert notice in reader.read(page)
        assert "short of that · Lifted" in reader.read(page)
    assert "Too few crews" in reader.read(f"/railways/{scene.railway}/rules")
    listed = scene.site.with_token().get(f"/api/v1/phases/{scene.phase}").json()["relaxed_limits"]
    assert [one["relaxed"] and one["relaxed"]["max"] for one in listed] == ["4:00", None, "40"]

    rename = {"depot": DEPOT, "name": "Lake"}
    assert scene.site.post(f"/railways/{scene.railway}/depots/rename", data=rename).is_redirect
    assert case_of(scene).limits == relaxed
    assert "In depot Lake, duties drive at least 2:45" in reader.read(f"/phases/{scene.phase}")
    store(scene, replace(DRIVING, most=5 * 3600), replace(SHARE, most=10))
    assert case_of(scene).limits == (
        replace(DRIVING, most=5 * 3600),
        replace(SHARE, most=10, penalty=2),
    )
    store(scene, Limit("breaks", most=9))
    assert "are relaxed" not in reader.read(f"/phases/{scene.phase}")
    assert notice in reader.read(f"/plans/{plan}")
    assert "3 limits that this phase relaxed are gone" in scene.site.read(form.path)


def test_the_rules_that_limits_and_places_need_are_set_and_relaxed_like_any_other(scene):
    normal = {"min_meal_break": "0:45", "night_from": "21:00", "night_until": "6:00"}
    form_of(scene, DEPOT).check_and_save(max_extra_sign_on="5", **normal)
    form = Form(scene.site, f"/phases/{scene.phase}/rules")
    eased = {"min_meal_break": "30", "night_from": "23:00", "night_until": "4:00"}
    flags = {"return_to_sign_on": "no", "cross_midnight": "yes"}
    form.check_and_save(max_extra_sign_on="10", max_extra_sign_off="15", **eased, **flags)
    rules = case_of(scene).depots[DEPOT].rules
    assert [getattr(rules, name) for name in (*eased, *flags)] == [1800, 82800, 14400, False, True]
    assert (rules.max_extra_sign_on, rules.max_extra_sign_off) == (600, 900)
    assert "Stricter" not in scene.site.read(form.path)


def test_an_uploaded_table_replaces_the_limits_alone_and_a_download_reads_back(scene):
    (wheel,) = store(scene, DRIVING)
    set_stations(scene, NO_DISTANCE)
    site, path = scene.site, f"/railways/{scene.railway}"

    def preview(text, client=site, name="limits.csv"):
        sent = client.post(f"{path}/upload", files=[("files", (name, text.encode()))])
        return words(client.get(sent.headers["location"]))

    table = "name,measure,min,max\nAt the wheel,driving,,2:30\n=Long,duty_time,5:00,\n"
    assert "only an admin may" in preview(table, site.as_role("dispatcher"))
    assert "2 measure kms is not a measure" in preview("measure,max\nkms,9\n")
    assert "Limit “In each depot, duties drive at most 9 km” 2 needs distances" in preview(
        "measure,max\nkm,9\n"
    )
    assert "at most 2:30; hard Stricter" in preview(table)
    assert site.upload({"limits.csv": table.encode()}, to=f"{path}/upload").is_redirect
    first, *_, last = scene.rows(RuleVersion)
    assert (last.number, last.values, last.limits[0]["id"]) == (3, first.values, wheel)
    shorter = "rule,value\nmax_duty_day,200\nmax_duty_overnight,200\n"
    assert "Limit “=Long” min 5:00 contradicts" in preview(shorter, name="rules.csv")

    download = site.get(f"{path}/rules/tables.zip").content
    assert zipfile.ZipFile(io.BytesIO(download)).namelist() == ["limits.csv", "rules.csv"]
    assert site.upload({"rules.zip": download}, to=f"{path}/upload").is_redirect
    assert len(scene.rows(RuleVersion)) == 3


def test_the_api_reads_and_replaces_limits(scene):
    store(scene, DRIVING)
    set_stations(scene, NO_DISTANCE)
    api, path = scene.site.with_token(), f"/api/v1/railways/{scene.railway}/limits"
    read = api.get(path).json()
    assert read["limits"][0]["sentence"] == "In each depot, duties drive at most 3:00; hard"

    def send(*limits):
        return api.post(path, json=read | {"limits": [*read["limits"], *limits], "reason": "New"})

    assert send().json() == read
    for limit, column in (
        ({"measure": "driving", "min": 200}, ".min"),
        ({"measure": "km", "max": 1}, ""),
    ):
        (fault,) = send(limit).json()["faults"]
        assert (fault["table"], fault["column"]) == ("body", f"limits.1{column}")
    soft = {"measure": "driving", "min": 165, "depot": DEPOT, "penalty": 0.01}
    assert send(soft).json()["version"] == 3
    assert send().status_code == 409
    assert case_of(scene).limits == (DRIVING, SOFT)
    assert api.post(path, json={"limits": [], "reason": "None"}).json()["limits"] == []


def test_a_new_railway_starts_with_limits_that_can_go_unless_it_brings_its_own(site):
    path = site.post("/railways/new", data={"name": "North"}).headers["location"]
    said = site.read(f"{path}/rules")
    assert all(sentence(limit) in said for limit in STARTER_LIMITS)
    assert "at least 10:00 in total; 0.001 for each minute short of that" in said
    form = Form(site, f"{path}/rules/edit")
    form.send("Ours", {f"limit-{key}-remove": "yes" for key in form.fields["limit"]})
    assert form.save().status_code == 303
    assert "There are none" in site.read(f"{path}/rules")
    with site.sessions.begin() as session:
        own = create_railway(session, None, "South", as_tables([DRIVING]))
        assert list(limits_of(current_version(session, own.id)).values()) == [DRIVING]


def test_the_spread_is_of_the_basic_plan_or_says_what_is_missing(scene):
    store(scene, SHARE)
    with scene.site.sessions.begin() as session:
        session.execute(update(BasicPlan).values(plan_id=scene.plan))
    said = words(form_of(scene).shown)
    assert "Share of duties · Drivers" in said
    assert "Biwano 66.67% 1 of 1 depot would break it." in said
    with scene.site.sessions.begin() as session:
        session.add(empty := Railway(name="Empty", tables={}))
    assert "There is no plan to measure yet" in scene.site.read(f"{empty.path}/rules/edit")


def test_a_histogram_has_each_duty_on_its_own_side_of_the_limit():
    for limit, values in (
        (Limit("driving", 3600, 10800), (0, 3540, 3600, 7000, 10800, 10860, 30000)),
        (Limit("changes", most=0), (0, 0, 1, 5)),
        (Limit("breaks", least=2), (1, 2, 2)),
        (Limit("clock_in", least=18000), (-600, 18000)),
        (Limit("km", most=1e9), (120_500,)),
    ):
        standings = [crew.Standing(limit, "", "1", v, limit.excess(v)) for v in values]
        bars, ticks, ends = Spreads.histogram(Spread(limit, standings))
        low = ends[0].x if limit.least is not None else 0
        high = ends[-1].x if limit.most is not None else 320
        assert sum(bar.duties for bar in bars) == len(values)
        assert all((low < bar.x < high) == (not bar.bitten) != (not bar.kept) for bar in bars)
        assert all(20 <= mark.x <= 300 for mark in (*bars, *ticks, *ends))


def test_whatever_can_be_saved_reads_back():
    names = ("Total", "合計", "# 1", "name", "-", "N/A", "=A1", "1.0", "007")
    limits = [replace(DRIVING, name=name) for name in names]
    limits += [
        Limit("labour", 0.6, 60_000_000, scope="total", penalty=1e-7),
        replace(SHARE, most=0.125),
    ]
    stored = dict(zip("abcdefghijk", limits, strict=True))
    assert from_stored(to_stored(stored)) == stored

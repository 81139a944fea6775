"""Cards, the overview, notices and the workbook."""

import io
from dataclasses import replace
from datetime import date

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from app.models import Phase
from app.printing.crew.sheets import sheets
from app.printing.diagrams.drawing import Drawing, Stroke, Text
from app.services.publishing.handout import read_handout
from app.services.rosters.schedules import Hours
from solver import crew
from solver.tables import parse_files
from tests.app.pages.rosters.world import NAMES, publish, rostered_world, set_cell, stored_plan
from tests.app.plans import BEST, finish_run, with_duties
from tests.app.sites import case_files, words
from tests.support.cases import tiny_case

MARKUP = '=1+1 #panic("x") *b* $y$ \\ <r>'
PDFS = ("cards.pdf", "overview.pdf", "notices.pdf")


@pytest.fixture
def world(site):
    return rostered_world(site, (NAMES[0], MARKUP, "Łukasz Ōno", *NAMES[3:]))


def pages(response):
    assert response.headers["content-type"] == "application/pdf"
    return [
        " ".join(p.extract_text().split()) for p in PdfReader(io.BytesIO(response.content)).pages
    ]


def sheets_of(response):
    book = CalamineWorkbook.from_filelike(io.BytesIO(response.content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def records(sheet):
    return [dict(zip(sheet[0], row, strict=True)) for row in sheet[1:]]


def test_every_page_says_whether_it_may_be_worked_by(site, world):
    path = stored_plan(site, world.phase)

    def marks():
        texts = [text for name in PDFS for text in pages(site.get(f"{path}/{name}"))]
        texts.append(str(sheets_of(site.get(f"{path}/plan.xlsx"))["about"]))
        assert len(texts) == 3 + 1 + 7 + 1
        return {("DRAFT" in text, "SUPERSEDED" in text, "Publication 1" in text) for text in texts}

    assert marks() == {(True, False, False)}
    assert 'filename="draft-' in site.get(f"{path}/cards.pdf").headers["content-disposition"]
    publish(site, path)
    assert marks() == {(False, False, True)}
    publish(site, stored_plan(site, world.phase), replaces=1)
    assert marks() == {(False, True, True)}


def test_the_print_outs_hold_the_plan(site, world):
    path = stored_plan(site, world.phase, lambda case: with_duties(case, BEST.duties[1:]))
    (card,) = pages(site.get(f"{path}/cards.pdf?duty=4"))
    for fact in (
        "Duty 4",
        "17:40",
        "Clock-out, day 2",
        "6:35",
        "Basic duty: 15:00",
        "14M",
        "21:40",
        "Day 2",
    ):
        assert fact in card
    depot, uncovered = pages(site.get(f"{path}/overview.pdf?depot=Biwano"))
    assert "2 duties / 3 working days / 2 suspended" in depot
    assert "The crews have run out." in uncovered
    (notice,) = pages(site.get(f"{path}/notices.pdf?member=101"))
    assert "101 架空 一郎" in notice
    assert "Tue 8 Sep 2 Temporary duty 7:30 16:30 8:20 15:25" in notice
    assert "Wed 9 Sep 1 Suspended 6:00 14:00" in notice
    assert "Sat 12 Sep Day off" in notice
    for query in (
        "cards.pdf?duty=9",
        "cards.pdf?depot=X",
        "notices.pdf?member=9",
        "plan.xlsx?publication=1",
    ):
        assert site.get(f"{path}/{query}").status_code == 404

    workbook = site.get(f"{path}/plan.xlsx")
    assert [row[0] for row in sheets_of(workbook)["suspensions"]] == ["duty", "1", "3"]
    again = crew.read_plan(parse_files([("plan.xlsx", workbook.content)]))
    assert again == with_duties(tiny_case(), BEST.duties[1:])


def test_an_overnight_crew_is_told_when_to_report_and_to_fetch_the_vehicle(site, world):
    path = stored_plan(site, world.phase)
    publish(site, path)
    (card,) = pages(site.get(f"{path}/cards.pdf?duty=4"))
    assert (
        "22:20 22:30 Pull-in: stable U1 14M Akane 10 min 22:30 22:45 Sign-off Akane 15 min "
        "22:45 5:05 on day 2 Sleep Akane 380 min Day 2 5:05 5:25 Report and sign on Akane 20 min "
        "5:25 5:40 Pull-out: fetch U1 1M Akane 15 min 5:40 6:20 Drive 1M Akane → Biwano 40 min"
    ) in card
    (notice,) = pages(site.get(f"{path}/notices.pdf?member=104"))
    assert "17:40 Sleep at Akane from 22:45" in notice
    assert "Report 5:05 6:35 Second day: report at Akane at 5:05" in notice
    assert "Day 2: report 5:05" in pages(site.get(f"{path}/overview.pdf"))[0]
    assert "Report at A, 5:05" in site.read(f"{path}/crews")
    panel = site.read(f"{path}/panel?duty=4")
    assert "Day 2 5:05–5:25 Sign-on A Labour 20 min 5:25–5:40 Pull-out A Labour 15 min" in panel
    assert "Pull-in 22:20–22:30" in site.read(f"{path}/diagrams?duty=4")

    book = sheets_of(site.get(f"{path}/plan.xlsx"))
    duties, done, crews = (records(book[name]) for name in ("duties", "activities", "crews"))
    assert [duty["report"] for duty in duties] == ["", "", "5:05"]
    assert {(row["sleep"], row["report"]) for row in crews if row["day"] == 2} == {("A", "5:05")}
    for duty in duties:
        own = [row["labour_minutes"] or 0 for row in done if row["duty"] == duty["duty"]]
        assert sum(own) == duty["labour_minutes"]


def test_a_ride_on_a_train_with_no_driver_is_marked_wherever_it_is_shown(site, world):
    night = BEST.duties[2]
    rides = tuple(replace(leg, activity="ride") for leg in night.legs[:2])
    duties = *BEST.duties[:2], replace(night, legs=rides + night.legs[2:])
    path = stored_plan(site, world.phase, lambda case: with_duties(case, duties))
    warning = "No driver for the ride on 11M Biwano 18:00 → Chidori 18:30. Ask your depot."
    *others, card = (" ".join(pages(site.get(f"{path}/cards.pdf?duty={n}"))) for n in "124")
    assert warning in card
    assert not any("driver" in other for other in others)
    assert warning in pages(site.get(f"{path}/notices.pdf?member=104"))[0]
    book = sheets_of(site.get(f"{path}/plan.xlsx"))
    assert [row["train"] for row in records(book["activities"]) if row["remarks"]] == ["11M", "12M"]
    assert all(warning in str(book[name]) for name in ("duties", "crews"))
    assert "Ride 11M B 18:00 → C 18:30 (no driver)" in site.get(path).text
    assert "Ride 11M No driver" in site.read(f"{path}/panel?duty=4")
    for view in ("crews", "diagrams?duty=4"):
        assert "! 11M has no driver" in site.read(f"{path}/{view}")


def test_users_text_stays_text_and_japanese_prints(site, world):
    with site.sessions.begin() as session:
        session.get(Phase, world.phase.id).name = f'第1段階 {MARKUP}"\r\nX: y'
    path = stored_plan(site, world.phase)
    site.headers["Accept-Language"] = "ja"
    response = site.get(f"{path}/notices.pdf")
    first, second, third = pages(response)[:3]
    assert all(word in first for word in ("架空 一郎", "臨時行路", "第1段階", MARKUP))
    assert f"102 {MARKUP}" in second
    assert "Łukasz Ōno" in third
    assert not set("#$*<\\\r\n") & set(
        response.headers["content-disposition"].replace("filename*", "")
    )
    crews = sheets_of(site.get(f"{path}/plan.xlsx"))["乗務員"]
    assert {"氏名", "架空 一郎", MARKUP} <= {row[1] for row in crews}


def test_a_long_japanese_date_keeps_to_one_line_of_a_notice(site, world):
    with site.sessions.begin() as session:
        phase = session.get(Phase, world.phase.id)
        phase.starts_on, phase.ends_on = date(2026, 12, 27), date(2026, 12, 28)
    path = stored_plan(site, world.phase)
    site.headers["Accept-Language"] = "ja"
    (notice,) = pages(site.get(f"{path}/notices.pdf?member=104"))
    assert " 12月28日(月) " in notice


def test_what_was_published_stays_until_it_is_published_again(site, world):
    path = stored_plan(site, world.phase)
    publish(site, path)
    before = pages(site.get(f"{path}/notices.pdf?member=101"))
    assert "Publish again" not in words(site.get(f"{path}/publish"))
    set_cell(site, world, "101", 8, "leave")
    assert pages(site.get(f"{path}/notices.pdf?member=101")) == before
    assert "For 1 crew member it differs" in words(site.get(f"{path}/crews"))
    assert "Publish again" in words(site.get(f"{path}/publish"))

    publish(site, path, replaces=1)
    site.post(f"{world.roster.path}/delete")
    assert "Tue 8 Sep On leave" in pages(site.get(f"{path}/notices.pdf?member=101"))[0]
    (old,) = pages(site.get(f"{path}/notices.pdf?member=101&publication=1"))
    assert "SUPERSEDED" in old
    assert "Tue 8 Sep 2 Temporary duty" in old


def test_a_train_added_since_the_run_is_printed_as_uncovered(site, world):
    def printed(query=""):
        overview = " ".join(pages(site.get(f"{path}/overview.pdf{query}")))
        workbook = str(sheets_of(site.get(f"{path}/plan.xlsx{query}"))["uncovered"])
        return "9001M" in overview, "9001M" in workbook

    path = stored_plan(site, world.phase)
    publish(site, path)
    timetable = case_files("tiny")["timetable.csv"] + b"9001M,B,,15:00,U9\n9001M,C,15:30,,U9\n"
    site.upload({"timetable.csv": timetable}, to=f"{world.phase.path}/timetables/new")
    assert "Publish again to bring them up to date" in site.read(f"{path}/publish")
    assert publish(site, path, replaces=1).status_code == 303
    assert (printed("?publication=1"), printed()) == ((False, False), (True, True))


def test_a_stored_handout_stays_readable():
    day = {"day": "2026-09-07", "doing": "duty", "duty": "4", "number": 2, "new": {"clock_out": 60}}
    halves = {"plan": "P", "duty": "4", "known": True, "station": "A", "time": 0}
    straddle = {"night": "2026-09-06", "evening": halves, "morning": halves, "join": "meets"}
    member = {"number": "1", "name": "", "depot": "D", "days": [day], "straddles": [straddle]}
    stored = {"names": ["R", "I", "P"], "dates": ["2026-09-07"] * 2, "schedules": [member]}
    handout = read_handout(stored)
    assert handout.schedules[0].days[0].new == Hours(None, 60)
    assert handout.schedules[0].straddles[0].night == date(2026, 9, 6)
    assert handout.to_json() == stored
    # Handouts once named the sleep's station, which the plan's activities now give.
    day["sleep"] = "Akane"
    assert read_handout(stored) == handout


def test_a_plan_of_no_phase_or_with_broken_duties_still_prints_as_a_draft(site, world):
    (plan,) = finish_run(site, site.start_run(site.add_case()))
    assert site.get(f"/plans/{plan}/publish").status_code == 404
    assert len(pages(site.get(f"/plans/{plan}/cards.pdf"))) == 3
    assert "nothing to print" in pages(site.get(f"/plans/{plan}/notices.pdf"))[0]
    one, two, four = BEST.duties
    duties = replace(one, legs=()), replace(two, depot="Nowhere"), replace(four, legs=four.legs[1:])
    for plan in (replace(BEST, duties=duties), crew.Plan((), ())):
        path = stored_plan(site, world.phase, lambda case, plan=plan: plan)
        for name in (*PDFS, "plan.xlsx", "crews", "publish"):
            assert site.get(f"{path}/{name}").status_code == 200


def test_a_tall_diagram_is_cut_between_its_rows():
    rows = [Text("train", str(n), 50, 40 + 24 * n) for n in range(100)]
    line = Stroke("station", ((50, 20), (50, 2440)))
    parts = sheets(Drawing(100, 2440, [line], [Text("place", "A", 50, 13), *rows]), 1000)
    assert len(parts) == 3
    assert [t.text for part in parts for t in part.texts[1:]] == [t.text for t in rows]
    for part in parts:
        assert part.height <= 1000
        assert part.texts[0].text == "A"
        assert all(text.box[1] >= 20 and text.box[3] <= part.height for text in part.texts[1:])

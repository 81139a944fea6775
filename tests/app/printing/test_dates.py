"""A dated plan's cards, overview, workbook and JSON."""

from app.models import StoredPlan
from solver.crew.dates import dated
from tests.app.pages.crew.dated import MON, TUE, WED, from_now, like_dates, stranded
from tests.app.pages.publishing.test_print_outs import pages, records, sheets_of
from tests.app.sites import id_in


def titles(site, path):
    return [page.partition("Duty ")[2].split()[0] for page in pages(site.get(path))]


def test_like_dates_share_a_card_and_a_sheet_of_the_overview(site):
    plan = like_dates(site)
    cards = pages(site.get(f"{plan}/cards.pdf"))
    assert len(cards) == 3
    assert all("Mon 2 Mar to Wed 4 Mar" in card for card in cards)
    (card,) = pages(site.get(f"{plan}/cards.pdf?duty=2&date={TUE}"))
    assert "Tue 3 Mar" in card
    assert "Mon 2 Mar" not in card
    assert site.get(f"{plan}/cards.pdf?date=2026-04-01").status_code == 404
    assert site.get(f"{plan}/cards.pdf?duty=3").status_code == 404

    first, *_others, uncovered = pages(site.get(f"{plan}/overview.pdf"))
    assert "3 duties" in first
    assert "Mon 2 Mar to Wed 4 Mar" in first
    assert "1M on Mon 2 Mar" in uncovered
    assert len(pages(site.get(f"{plan}/overview.pdf?date={TUE}"))) == 1


def test_a_card_marks_what_is_worked_and_a_duty_that_is_over_gets_none(site):
    plan = from_now(site)
    assert titles(site, f"{plan}/cards.pdf") == ["1", "2", "4"]
    assert titles(site, f"{plan}/cards.pdf?changed=1") == ["1", "4"]
    assert titles(site, f"{plan}/cards.pdf?date={MON}") == ["1", "2", "4"]
    (card,) = pages(site.get(f"{plan}/cards.pdf?duty={dated('1', TUE)}"))
    done, _mark, to_come = card.partition("Worked, or begun, by Tue 3 Mar 8:30")
    assert "6M" in done
    assert "taxi" not in done
    assert "9M" in to_come

    (card,) = pages(site.get(f"{stranded(site)}/cards.pdf?duty={dated('1', TUE)}"))
    assert "taxi" in card.partition("Stranded at")[2]


def test_the_workbook_has_dates_and_can_be_uploaded_as_the_same_plan(site):
    plan = from_now(site)
    book = site.get(f"{plan}/plan.xlsx")
    sheets = sheets_of(book)
    for name in ("duties", "legs", "activities", "suspensions"):
        assert {row["date"] for row in records(sheets[name])} >= {str(MON), str(TUE)}
    with site.sessions() as session:
        case = session.get(StoredPlan, int(plan.rpartition("/")[2])).case_id
    again = id_in(site.upload({"plan.xlsx": book.content}, to=f"/cases/{case}/plans"))
    assert site.figures(f"/plans/{again}") == site.figures(plan)
    assert site.get(f"{plan}/plan.xlsx", headers={"Accept-Language": "ja"}).status_code == 200


def test_the_api_gives_dates_and_narrows_to_one(site):
    client, plan = site.with_token(), f"/api/v1{stranded(site)}"
    whole = client.get(plan).json()["crew"]
    assert (whole["dates"], whole["now"]) == ([*map(str, (MON, TUE, WED))], f"{TUE}T08:30:00")
    (crew,) = whole["stranded"]
    assert (crew["date"], crew["name"], crew["station"]) == (str(TUE), "1", "A")
    assert "taxi" in crew["advice"]
    assert [(row["date"], row["train"]) for row in whole["uncovered"]] == [(str(TUE), "9M")]

    eve = client.get(f"{plan}?date={MON}").json()["crew"]
    assert (eve["stranded"], eve["uncovered"], eve["suspended"]) == ([], [], ["3"])
    assert [(g["date"], g["worked"]) for g in eve["duties"][2]["legs"]][-2:] == [
        (str(MON), True),
        (str(TUE), True),
    ]
    today = client.get(f"{plan}?date={TUE}").json()["crew"]["duties"]
    flags = [(d["stranded"], d["changed"], d["legs"][-1]["worked"]) for d in today]
    assert flags == [(True, True, True), (False, False, False), (False, True, False)]
    refused = client.get(f"{plan}?date=2026-04-01")
    assert refused.status_code == 422
    assert f"from {MON} to {WED}" in refused.text

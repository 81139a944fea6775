"""What is read out, for each kind of change to a duty of the synthetic tiny railway."""

from dataclasses import replace
from datetime import date

import pytest

from app.core.i18n import speaking
from app.pages.replanning.wording import script
from app.services.replanning.changes import changes
from solver import crew
from solver.crew import Leg
from solver.tables import load_tables
from solver.tables.cells import parse_clock
from tests.support.cases import DATED

TODAY = date(2026, 3, 3)


def legs(*rows):
    cells = (row.split() for row in rows)
    return tuple(Leg(1, *row[:4], *map(parse_clock, row[4:])) for row in cells)


def said(name, new, now="08:30", known=lambda duty: duty, language="en"):
    """The trains run as on the day before, and the crew's duty becomes what `new` makes of it."""
    tables = load_tables(DATED)
    del tables["worked"]
    dates = tables["dates"]
    tables["dates"] = replace(dates, rows=tuple((row[0], "normal") for row in dates.rows))
    case = crew.read_case(tables, {"now": f"{TODAY} {now}"})
    old = next(duty for duty in case.previous if (duty.name, duty.date) == (name, TODAY))
    others = [duty for duty in case.previous if duty is not old]
    case = replace(case, previous=(*others, *filter(None, [known(old)])))
    with speaking(language):
        found = changes(case, [*others, *filter(None, [new(old)])], [TODAY], {})
        return [" ".join(script(case, change)) for change in found]


def first(count, *more, **hours):
    times = {name: parse_clock(time) for name, time in hours.items()}
    return lambda duty: replace(duty, legs=(*duty.legs[:count], *legs(*more)), **times)


CHANGES = {
    "Your duty from 17:40 is cancelled. Do not come in for it.": ("4", lambda _: None),
    "Do not take 9M at 12:30, or anything after it. That is all: you clock out at Biwano at "
    "9:50.": ("1", first(4, clock_out="9:50")),
    "Leave out everything from 22D at 10:35 up to and including 23D at 13:00. Then carry on as on "
    "your card, with 24D at 13:35.": (
        "2",
        lambda duty: replace(duty, legs=(*duty.legs[:2], *duty.legs[4:])),
    ),
    "After 10M at 13:10, drive 11M from Biwano at 18:00 and stay with that vehicle until it "
    "reaches Biwano at 19:10. That is all: you clock out at Biwano at 19:25.": (
        "1",
        first(6, "drive 11M B C 18:00 18:30", "drive 12M C B 18:40 19:10", clock_out="19:25"),
    ),
    "Your duty changes: ride 9M from Biwano at 12:30 to Chidori, then ride 10M from Chidori at "
    "13:10 to Biwano. That is all: you clock out at Biwano at 13:55.": (
        "1",
        first(4, "ride 9M B C 12:30 13:00", "ride 10M C B 13:10 13:40"),
    ),
    "Clock in at Biwano at 21:20 instead of 17:40. Then carry on as on your card, with 14M at "
    "21:40.": ("4", lambda duty: replace(duty, legs=duty.legs[2:], clock_in=parse_clock("21:20"))),
    "Clock in at Biwano at 17:25 instead of 17:40. Then carry on as on your card, with 11M at "
    "18:00.": ("4", first(4, clock_in="17:25")),
}


@pytest.mark.parametrize("words", CHANGES)
def test_a_change_takes_two_sentences(words):
    name, new = CHANGES[words]
    assert said(name, new) == [words]
    (japanese,) = said(name, new, language="ja")
    assert japanese.count("。") >= 2
    assert not {"you", "at", "then"} & set(japanese.split())


def test_a_crew_with_no_work_is_called_in():
    assert said("4", lambda duty: duty, known=lambda _: None) == [
        (
            "We need you: clock in at Biwano at 17:40, and drive 11M from Biwano at 18:00 and stay "
            "with that vehicle until it reaches Biwano at 19:10, then drive 14M from Biwano at "
            "21:40 to Akane. The rest is on your new card: you "
            "sleep at Akane, and clock out at Biwano at 6:35 on Wed 4 Mar."
        )
    ]


@pytest.mark.parametrize(("minutes", "calls"), [(5, 0), (-5, 1)])
def test_only_a_train_that_leaves_sooner_than_on_the_card_needs_a_call(minutes, calls):
    def on_the_card(duty):
        *before, last = duty.legs
        return replace(duty, legs=(*before, replace(last, start=last.start - 60 * minutes)))

    assert len(said("1", lambda duty: duty, known=on_the_card)) == calls


def test_a_later_clock_in_for_the_same_work_needs_no_call():
    assert said("4", first(4, clock_in="17:45")) == []


@pytest.mark.parametrize(
    ("new", "opening"),
    [
        (first(4), "Do not take 10M at 13:10. "),
        (first(4, "ride 11M B C 18:00 18:30"), "Your duty changes: ride 11M "),
    ],
)
def test_a_call_that_was_never_made_names_no_train_that_has_left_since(new, opening):
    tables = load_tables(DATED)
    del tables["worked"]
    case = crew.read_case(tables, {"now": "2026-03-02 12:40"})
    old = next(duty for duty in case.previous if duty.name == "1" and duty.date != TODAY)
    worked = case.worked | {old.key: first(4)(old)}
    case = replace(case, previous=(new(old),), worked=worked)
    (change,) = changes(case, [new(old)], [old.date], {old.key: old})
    assert " ".join(script(case, change)).startswith(opening)

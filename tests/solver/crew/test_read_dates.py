"""Reading a case with dates, and a plan with them."""

from dataclasses import replace
from datetime import date, datetime

import pytest
from xlsxwriter import Workbook

from app.core.tables import rules_in, with_overrides
from solver import crew
from solver.crew.reading.case import LAYOUTS
from solver.crew.reading.rejected import rejected_rows
from solver.tables import clean_tables, format_clock, from_json, load_tables, make_table, to_json
from tests.support.cases import (
    DATED,
    TINY,
    dated_case,
    dated_plan,
    dated_tables,
    dated_text,
    faults_of,
    tables_of,
    tiny_case,
    tiny_plan,
    tiny_text,
)

MON, TUE, WED = (date(2026, 3, day) for day in (2, 3, 4))
NO_PAST = {"worked": None, "previous_duties": None, "previous_legs": None}


def trains(*rows):
    timetable = "\n".join(("train,station,arrival,departure,service,date", *rows))
    found = dated_case(timetable=timetable, **NO_PAST).trains
    return {key: format_clock(train.calls[-1].arrival) for key, train in found.items()}


def more(table, *rows):
    return {table: dated_text(table) + "\n".join(rows)}


def rules(*rows):
    usual = (f"{row},,," for row in dated_text("rules").splitlines()[1:])
    return "\n".join(("rule,value,depot,service,date", *usual, *rows))


def test_a_name_is_another_train_on_each_date_and_like_days_share_their_calls():
    case = dated_case()
    assert case.dates == (MON, TUE, WED)
    assert [case.trains[f"9M on {day}"].working for day in case.dates] == ["U1", "U3", "U1"]
    assert "7M on 2026-03-03" not in case.trains
    assert case.trains["7M on 2026-03-02"].calls is case.trains["7M on 2026-03-04"].calls


def test_a_row_holds_on_the_dates_that_match_both_its_service_and_its_date():
    assert trains(
        *("1,A,,6:00,,", "1,B,6:30,6:31,,", "1,C,7:00,,normal,"),
        *("2,A,,6:00,normal,2026-03-04", "2,B,6:40,,normal,2026-03-04"),
        *("3,A,,6:00,struck,2026-03-04", "3,B,6:50,,struck,2026-03-04"),
    ) == {
        "1 on 2026-03-02": "7:00",
        "1 on 2026-03-03": "6:30",
        "1 on 2026-03-04": "7:00",
        "2 on 2026-03-04": "6:40",
    }


def test_a_case_cut_down_to_fewer_dates_leaves_the_other_rows_out():
    case = dated_case(dates="date,service\n2026-03-03,struck", worked=None)
    assert {train.date for train in case.trains.values()} == {TUE}
    assert (len(case.basic_duties), list(case.worked)) == (4, ["1 on 2026-03-03"])


def test_a_service_with_no_trains_is_no_slip_for_one_with_another_number():
    timetable = dated_text("timetable").replace("struck", "phase 2")
    dates = dated_text("dates").replace("struck", "phase 1")
    assert {t.date for t in dated_case(timetable=timetable, dates=dates, worked=None).trips} == {
        MON,
        WED,
    }


def test_midnight_is_crossed_within_a_service_and_not_between_two():
    rows = "1,A,,23:50,normal,", "1,B,0:10,,normal,", "1,A,,5:00,struck,", "1,B,5:20,,struck,"
    assert list(trains(*rows).values()) == ["24:10", "5:20", "24:10"]


def test_a_train_that_is_named_on_its_first_row_alone_has_its_service_there_too():
    rows = "1,A,,6:00,struck,", ",B,6:30,,,", "2,B,,7:00,,", ",A,7:30,,,"
    assert [key for key in trains(*rows) if key[0] == "1"] == ["1 on 2026-03-03"]


def test_each_service_may_have_a_file_of_its_own():
    header, *rows = dated_text("timetable").splitlines()
    files = {
        f"timetable {number}": "\n".join((header, *(row for row in rows if row.startswith(name))))
        for number, name in enumerate(("normal", "struck"))
    }
    assert crew.read_case(dated_tables(timetable=None) | tables_of(**files)) == dated_case()


@pytest.mark.parametrize(
    "form", ["2026/3/{}", "{} Mar 2026", "令和8年3月{}日", "2026-03-0{} 00:00:00"]
)
def test_dates_as_people_write_them(form):
    texts = {
        name: dated_text(name) for name in ("dates", "basic_duties", "worked", "previous_legs")
    }
    for name, text in texts.items():
        texts[name] = text.replace("date,", "日付,", 1)
        for day in (2, 3, 4):
            texts[name] = texts[name].replace(f"2026-03-0{day}", form.format(day))
    assert dated_case(**texts) == dated_case()


def test_a_workbook_with_real_dates_and_moments(tmp_path):
    with Workbook(tmp_path / "case.xlsx", {"default_date_format": "d/m/yy"}) as book:
        for name, table in dated_tables().items():
            sheet = book.add_worksheet(name)
            for y, row in enumerate((table.columns, *table.rows)):
                cells = [datetime.fromisoformat(c) if c.startswith("2026") else c for c in row]
                sheet.write_row(y, 0, cells)
    assert crew.read_case(load_tables(tmp_path / "case.xlsx")) == dated_case()


def test_a_date_that_could_be_two_is_asked_about():
    (fault,) = faults_of(dated_case, dates="date,service\n02/03/2026,normal\n03/03/2026,struck")
    assert (fault.table, fault.row, fault.question.topic) == ("dates.csv", 2, "dates")


def test_the_clean_tables_read_as_the_files_do():
    clean = from_json(to_json(clean_tables(dated_tables(), LAYOUTS)))
    assert crew.read_case(clean) == dated_case()


def test_without_dates_the_new_columns_and_tables_mean_nothing():
    header, *rows = tiny_text("basic_duties").splitlines()
    basics = "\n".join((f"{header},date,service", *(f"{row},3/4,Weekdays" for row in rows)))
    case = tiny_case(basic_duties=basics, worked=dated_text("worked"), dates="date,service")
    assert case == tiny_case()


def test_services_that_clash_for_want_of_a_dates_table_are_pointed_out_first():
    first = faults_of(tiny_case, timetable=dated_text("timetable"))[0]
    assert (first.row, first.column) == (1, "service")
    assert "without a dates table" in first.message


def test_a_plans_tables_have_dates_only_if_it_has():
    assert crew.read_plan(crew.plan_tables(dated_plan())) == dated_plan()
    for plan, first in ((dated_plan(), {"date"}), (tiny_plan(), {"duty", "train"})):
        assert {table.columns[0] for table in crew.plan_tables(plan).values()} == first
    assert crew.read_case(dated_tables() | crew.previous_tables(dated_plan())).previous == (
        dated_plan().duties
    )


def test_an_undated_case_passes_over_a_plans_dates():
    plan = tiny_plan()
    tables = crew.plan_tables(replace(plan, duties=[replace(d, date=MON) for d in plan.duties]))
    assert crew.read_plan(tables, dates=False) == plan
    assert crew.check(tiny_case(), crew.read_plan(tables)) == crew.check(tiny_case(), plan)


def test_a_leg_on_a_date_that_its_duty_lacks():
    legs = dated_text("plan/legs") + "2026-03-04,1,1,drive,3M,B,C,6:30,7:00"
    (fault,) = faults_of(crew.read_plan, load_tables(DATED / "plan") | tables_of(legs=legs))
    assert (fault.row, fault.column) == (34, "date")


def test_an_undated_previous_plan_holds_on_each_date_that_has_its_crews():
    tables = dated_tables(worked=None) | crew.previous_tables(
        crew.read_plan(load_tables(TINY / "plan"))
    )
    case = crew.read_case(tables)
    assert set(case.previous) == {
        replace(d, date=day) for d in tiny_plan().duties for day in (MON, TUE)
    }
    assert case.worked == dated_case().worked


def test_rules_by_date_replace_the_row_for_the_same_depot_and_yield_to_an_override():
    text = rules(
        "max_gap,100,,,", "max_gap,200,,struck,", "sign_on,7,Biwano,,", "sign_on,9,,struck,"
    )
    case = dated_case(rules=text)
    own = [case.depot("Biwano", day).rules for day in case.dates]
    assert [(r.max_gap // 60, r.sign_on // 60) for r in own] == [(100, 7), (200, 7), (100, 7)]
    assert list(case.depots_on) == [("Biwano", TUE)]
    assert not dated_case({"max_gap": "300"}, rules=text).depots_on
    tables = dated_tables(rules=text)
    assert rules_in(tables)["max_gap"] == "100"
    for overrides in ({"max_gap": "300"}, {"min_sleep": "200"}):
        assert crew.read_case(with_overrides(tables, overrides)) == crew.read_case(
            tables, overrides
        )


def test_transfers_limits_and_standby_by_date():
    case = dated_case(
        transfers="""from,to,mode,minutes,service,date
            B,D,taxi,50,normal,
            D,B,taxi,50,,
            A,B,taxi,40,struck,
            A,B,taxi,40,,2026-03-04""",
        limits="measure,min,max,service\ndriving,,60,struck\ndriving,90,,normal",
        standby="name,station,start,end,date\nS,B,9:00,10:00,2026-03-03\nS,B,8:00,9:00,2026-03-04",
    )
    assert [way.dates for way in case.transfers] == [None, {TUE, WED}]
    assert [limit.dates for limit in case.limits] == [{TUE}, {MON, WED}]
    assert [(t.date, t.start // 3600) for t in case.trips if t.standby] == [(TUE, 9), (WED, 8)]


def test_crews_and_depots_are_unavailable_on_a_date_or_on_all():
    def absent(case):
        return {(b.name, b.date.day) for b in case.basic_duties.values() if not b.available}

    case = dated_case(unavailable="duty,depot,date\n3,,2026-03-03\n,Biwano,2026-03-02")
    assert absent(case) == {("3", 3), *((name, 2) for name in "1234")}
    assert [case.depot("Biwano", day).available for day in case.dates] == [False, True, True]
    named = {"--unavailable": make_table("--unavailable", ["name"], [["3"]])}
    assert absent(crew.read_case(dated_tables() | named)) == {("3", 2), ("3", 3)}


def test_a_duty_has_its_skills_on_every_date():
    case = dated_case(knowledge="skill,duty\nemu,3")
    assert (case.skills("Biwano", "3"), case.skills("Biwano", "1")) == ({"emu"}, set())


def test_successions_join_the_duties_of_the_right_dates():
    basics = dated_case(
        successions="duty,next,days,clock_in,date\n3,1,1,,\n4,3,0,,2026-03-02\n4,X,1,7:00,2026-03-03",
        days_off="duty,date\n2,2026-03-03",
    ).basic_duties
    assert {key: [n.name for n in b.precedes] for key, b in basics.items() if b.precedes} == {
        "3 on 2026-03-02": ["1 on 2026-03-03"],
        "4 on 2026-03-02": ["3 on 2026-03-03"],
        "4 on 2026-03-03": ["X on 2026-03-05"],
    }
    assert [n.name for n in basics["1 on 2026-03-03"].follows] == ["3 on 2026-03-02"]
    assert [key for key, basic in basics.items() if basic.day_off] == ["2 on 2026-03-03"]


def locks(*rows):
    return {"locks": "\n".join(("action,duty,depot,train,date,day", *rows))}


@pytest.mark.parametrize(
    ("row", "meant"),
    [
        ("keep,2,,,,", [("2 on 2026-03-03", None)]),
        ("assign,1,,9M,,", [("1 on 2026-03-03", TUE)]),
        ("assign,4,,1M,2026-03-03,", [("4 on 2026-03-03", WED)]),
        ("assign,1,,3M,2026-03-03,", []),
        ("forbid,4,,11M,2026-03-03,", [("4 on 2026-03-03", TUE), ("4 on 2026-03-03", WED)]),
        ("forbid,4,,11M,2026-03-03,2", [("4 on 2026-03-03", WED)]),
        ("forbid,,Biwano,9M,,", [(None, TUE), (None, WED)]),
        ("forbid,,Biwano,9M,2026-03-04,", [(None, WED)]),
    ],
)
def test_what_a_lock_means(row, meant):
    case = dated_case(**locks(row))
    assert [(k.duty, k.trip and case.trips[k.trip].date) for k in case.locks] == meant


def test_a_rejected_duty_is_rejected_on_every_date_with_or_without_its_days():
    texts = {
        **NO_PAST,
        "dates": dated_text("dates").replace("struck", "normal"),
    }
    case = dated_case({"now": ""}, **texts)
    night = dated_plan().duties[2]
    trips = frozenset(case.trips[trip] for trip in crew.review_duty(case, night).trips)
    rows = rejected_rows(case, [crew.case.Rejected("R", "Biwano", trips)])
    assert [row["day"] for row in rows] == ["1", "1", "2"]
    for columns in (list(rows[0]), list(rows[0])[:-1]):
        table = make_table("rejected", columns, ([row[c] for c in columns] for row in rows))
        case = crew.read_case(dated_tables(**texts) | {"rejected": table}, {"now": ""})
        for day in (MON, TUE):
            broken = crew.review_duty(case, replace(night, date=day)).violations
            assert [violation.rule for violation in broken] == ["rejected"]


@pytest.mark.parametrize(
    ("texts", "place", "cause"),
    [
        (more("dates", "soon,normal"), ("dates", 5, "date"), "is not a date"),
        (more("dates", "9999-12-31,normal"), ("dates", 5, "date"), "is not a date"),
        (
            {"dates": dated_text("dates").replace("struck", "strck")},
            ("dates", 3, "service"),
            'Did you mean "struck"',
        ),
        (
            more("timetable", ",7M,A,,8:55,", ",7M,B,9:35,,"),
            ("timetable", 54, "train"),
            "already given for 2026-03-02 in row 10",
        ),
        (
            more("timetable", "struck,X,A,,9:00,", ",X,B,9:30,,"),
            ("timetable", 55, "train"),
            "only this call on 2026-03-02",
        ),
        (locks("keep,1,,,2026-03-05,"), ("locks", 2, "date"), "runs from 2026-03-02 to 2026-03-04"),
        (
            more("basic_duties", ",1,Biwano,day,6:00,9:00"),
            ("basic_duties", 10, "duty"),
            "already given for 2026-03-02 in row 2",
        ),
        (
            more("previous_duties", ",4,Biwano,day,6:00,9:00"),
            ("previous_duties", 8, "duty"),
            "already given for 2026-03-02 in row 4",
        ),
        (
            more("previous_legs", "2026-03-04,1,1,drive,3M,B,C,6:30,7:00"),
            ("previous_legs", 34, "date"),
            "not a date of duty 1",
        ),
        ({"rules": rules("cost_ride,1,,struck,")}, ("rules", 10, "service"), "for the whole case"),
        (
            {"rules": rules("max_gap,9,,struck,", "max_gap,8,,,2026-03-03")},
            ("rules", 11, "rule"),
            "already set in row 10",
        ),
        ({"rules": rules("lunch_until,11:10,,struck,")}, ("rules", 10, "value"), "leaves no room"),
        (
            {"limits": "measure,min,max,date\ndriving,,60,2026-03-03\ndriving,90,,"},
            ("limits", 3, "min"),
            "contradicts row 2",
        ),
        (
            {"successions": "duty,next,days,date\n1,5,1,2026-03-02"}
            | more("basic_duties", "2026-03-02,5,Biwano,day,6:00,9:00"),
            ("successions", 2, "next"),
            "not a basic duty on 2026-03-03",
        ),
        (locks("keep,1,,,2026-03-04,"), ("locks", 2, "date"), "not a date of duty 1"),
        (locks("keep,1,,,2026-03-03,"), ("locks", 2, "duty"), "no longer legal"),
        (locks("assign,1,,7M,2026-03-03,"), ("locks", 2, "train"), "does not run on 2026-03-03"),
        (locks("assign,2,,3M,2026-03-03,"), ("locks", 2, "duty"), "it began before now"),
        (locks("assign,2,,3M,,"), ("locks", 2, "duty"), "nothing of this still to come"),
        (locks("assign,4,,9M,2026-03-03,2"), ("locks", 2, "duty"), "does not fit"),
        (
            locks("assign,1,,9M,,", "assign,2,,9M,,"),
            ("locks", 3, "duty"),
            "to duty 1 on 2026-03-03",
        ),
        (
            locks("assign,1,,9M,,") | {"unavailable": "duty,date\n1,2026-03-03"},
            ("locks", 2, "duty"),
            "makes it unavailable",
        ),
    ],
)
def test_bad_input_has_its_row_and_its_cause(texts, place, cause):
    (fault,) = faults_of(dated_case, **texts)
    assert (fault.table.removesuffix(".csv"), fault.row, fault.column) == place
    assert cause in fault.message

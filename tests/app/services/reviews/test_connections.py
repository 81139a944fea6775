"""Which waits of a duty a review counts as its connections, on the synthetic tiny case."""

from dataclasses import replace

import pytest

from app.services.reviews.answers import answers
from app.services.reviews.measures import measure
from tests.support.cases import duty_of, leg, tiny_case, tiny_text

OUT_AND_BACK = "1 drive 9M B C 12:30 13:00", "1 drive 10M C B 13:10 13:40"


def measured(case, *legs):
    duty = replace(duty_of(case, "3", "Biwano", list(map(leg, legs))), kind="day")
    return measure(case, duty)


def test_going_on_standby_is_no_connection():
    case = tiny_case(standby="name,station,start,end\nSpare,B,13:40,15:00")
    assert measured(case, *OUT_AND_BACK, "1 standby Spare B B 13:40 15:00").connection is None


def test_the_next_days_vehicle_is_another():
    case = tiny_case({"cross_midnight": "yes"})
    night = measured(case, "1 drive 14M B A 21:40 22:20", "2 drive 1M A B 5:40 6:20")
    assert night.connection.station == "A"


@pytest.mark.parametrize(("own", "values"), [("", [{"min_connection@Biwano": "15"}]), ("5", [])])
def test_no_rule_lengthens_a_stations_own_connection_time(own, values):
    header, *rows = tiny_text("stations").splitlines()
    stations = "\n".join([f"{header},connection", *(f"{row},{own}" for row in rows)])
    timetable = tiny_text("timetable").replace("13:10,U1", "13:10,")
    case = tiny_case(stations=stations, timetable=timetable.replace("13:40,,U1", "13:40,,"))
    one = measured(case, *OUT_AND_BACK)
    assert [each.values for each in answers(case, "tight_connection", [one], [one])] == values

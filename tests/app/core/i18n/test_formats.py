import re

from app.core.i18n.formats import clock, elapsed, mean_as_clock, minutes_as_clock, number, signed
from app.pages.crew.frame import templates  # With the filters that its macros use.


def test_a_time_drops_its_seconds_whichever_unit_it_comes_in():
    assert {clock(427.6 * 60), minutes_as_clock(427.6), mean_as_clock(427.6 * 60)} == {"7:07"}
    assert mean_as_clock(427.96 * 60) == minutes_as_clock(round(427.96, 1)) == "7:08"
    assert [elapsed(9.94), elapsed(9.96)] == ["9.9 s", "10 s"]


def test_nothing_is_minus_zero():
    assert [clock(-59), minutes_as_clock(-0.4), clock(-60)] == ["0:00", "0:00", "−0:01"]
    assert [signed(-0.004), signed(-0.25), signed(1)] == ["0", "−0.25", "+1"]


def test_a_penalty_is_rounded_as_the_cost_that_holds_it():
    assert [number(cost) for cost in (0.175, 12.175, 8.235, 12)] == ["0.18", "12.18", "8.24", "12"]


def test_a_difference_is_that_of_the_figures_shown():
    differences = templates.get_template("crew/figures.html").module.differences
    one = {"labour_mean_minutes": 427.2, "labour_sd_minutes": 30.9, "cost": 4.004}
    other = {"labour_mean_minutes": 427.6, "labour_sd_minutes": 31.1, "cost": 4.006}
    assert re.findall('number">(.*?)<', str(differences(one, other))) == ["=", "−0:01", "−0.01"]

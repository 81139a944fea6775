from dataclasses import replace

from solver import crew
from solver.crew.stated_hours import overrides_for, taking_stated_hours, wider_hours
from tests.support.cases import tiny_case, tiny_plan

DUTY = tiny_plan().duties[0]
WIDER = replace(DUTY, clock_in=DUTY.clock_in - 630, clock_out=DUTY.clock_out + 300)


def hours_broken(case, duty):
    return [v.rule for v in crew.review_duty(case, duty).violations if v.rule.startswith("sign")]


def test_stated_hours_are_taken_unless_they_are_too_narrow_or_pass_a_bound():
    case = tiny_case()
    assert hours_broken(case, WIDER) == ["sign_on", "sign_off"]
    taken = taking_stated_hours(case)
    assert hours_broken(taken, WIDER) == []
    assert crew.review_duty(taken, WIDER).labour == crew.review_duty(case, DUTY).labour + 930
    assert hours_broken(taken, replace(DUTY, clock_in=DUTY.clock_in + 60)) == ["sign_on"]
    bounded = taking_stated_hours(tiny_case({"max_extra_sign_on": "10"}))
    assert hours_broken(bounded, WIDER) == ["sign_on"]


def test_the_settings_that_wider_hours_need():
    assert wider_hours(tiny_case(), [DUTY]) == {}
    assert wider_hours(tiny_case(), [WIDER]) == {"max_extra_sign_on": 11, "max_extra_sign_off": 5}
    assert hours_broken(tiny_case(overrides_for(tiny_case(), [WIDER])), WIDER) == []
    bounded = tiny_case({"max_extra_sign_on": "10"})
    assert overrides_for(bounded, [WIDER]) == {"max_extra_sign_off": "5"}


def test_a_bound_on_one_date_holds_there_and_is_not_overridden():
    rules = "rule,value,date\nmax_extra_sign_on,10,2026-03-03"
    case = tiny_case(dates="date\n2026-03-02\n2026-03-03", rules=rules)
    first, second = (replace(WIDER, date=day) for day in case.dates)
    assert hours_broken(taking_stated_hours(case), second) == ["sign_on"]
    assert "max_extra_sign_on" not in overrides_for(case, [first])

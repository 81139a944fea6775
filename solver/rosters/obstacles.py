"""Why no roster can keep a case's rules. Without these, enough days off always give one."""

from collections.abc import Iterator, Sequence

from solver.messages import COMMA, msg
from solver.rosters.case import MOST_PEOPLE, WEEK, Case, in_hours
from solver.rosters.rules import RULES

_MOST_NAMES = 8


def obstacles(case: Case) -> Iterator[str]:
    duties = [*case.duties.values(), *case.holiday_duties.values()]
    overnight = [duty.name for duty in duties if duty.overnight]
    if overnight and max(on for on, _ in case.pattern) < 2:
        yield msg(
            "{rule} never has two days at work in a row, which these overnight duties need: "
            "{duties}.",
            RULES["pattern"].at(case.pattern),
            _few(overnight),
        )
    if case.max_week:
        yield from _too_long(case, case.max_week)
    labour = sum(sum(duty.labour) for duty in case.duties.values())
    labour += case.spare_lines * min(on for on, _ in case.pattern) * case.spare_labour
    if case.mean_week and WEEK * labour > case.mean_week * MOST_PEOPLE:
        rule = RULES["mean_week_hours"].at(in_hours(case.mean_week))
        yield msg("{rule} would take more than {most:,} people.", rule, MOST_PEOPLE)


def _too_long(case: Case, most: int) -> Iterator[str]:
    rule = RULES["max_week_hours"].at(in_hours(most))
    hours = [(duty.name, sum(duty.labour)) for duty in case.duties.values()]
    for duty in case.holiday_duties.values():
        # Either day of an overnight duty may be the holiday.
        twin = case.duties.get(duty.weekday_duty, duty)
        hours.append((duty.name, sum(map(max, duty.labour, twin.labour))))
    if long := [name for name, labour in hours if labour > most]:
        yield msg(
            "{rule} is less than these duties take on their own, up to {hours:g} hours: {duties}.",
            rule,
            in_hours(max(labour for _, labour in hours)),
            _few(long),
        )
    days = min(WEEK, *(on for on, _ in case.pattern)) if case.spare_lines else 1
    if days * case.spare_labour > most and (case.spare_lines or not long):
        yield msg(
            "{rule} is less than the {hours:g} hours of a spell of spare days. Lower {spare}.",
            rule,
            in_hours(days * case.spare_labour),
            RULES["spare_minutes"].mention,
        )


def _few(names: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return COMMA.join([*distinct[:_MOST_NAMES], *["…"] * (len(distinct) > _MOST_NAMES)])

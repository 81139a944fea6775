"""A plan's fitness in words: a sentence for each check, and a tag for each that it fails."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from app.core.i18n import N_, _, ngettext, solver_text
from app.core.i18n.formats import journey, key_words, listed, number, on_date, short_day
from app.services.publishing import input_parts as parts
from app.services.publishing.fitness import Fitness
from app.services.rosters.presence import unknown_in_words
from app.services.rosters.rests import BrokenRest
from app.services.rosters.staffed import MissingSkill, Staffing
from app.services.rosters.staffing import Gap

# Its name, its tag, and what to say if the plan breaks rules since it changed.
_PARTS = {
    parts.TIMETABLE: (
        N_("the timetable"),
        N_("Older timetable"),
        N_("The timetable has changed since the run, and the plan no longer fits it."),
    ),
    parts.BASIC_PLAN: (
        N_("the basic plan"),
        N_("Older basic plan"),
        N_("The basic plan has changed since the run, and the plan breaks it."),
    ),
    parts.RULES: (
        N_("the labour rules"),
        N_("Older rules"),
        N_("The labour rules have changed since the run, and the plan breaks them."),
    ),
    parts.LIMITS: (
        N_("the limits"),
        N_("Older rules"),
        N_("The limits have changed since the run, and the plan breaks them."),
    ),
    parts.STANDBY: (
        N_("the standby turns"),
        N_("Older standby"),
        N_("The standby turns have changed since the run, and the plan no longer fits them."),
    ),
    parts.KNOWLEDGE: (
        N_("the crews’ knowledge"),
        N_("Older input"),
        N_("The crews’ knowledge has changed since the run, and some lack a skill for their work."),
    ),
    parts.DISTANCES: (
        N_("the distances"),
        N_("Older input"),
        N_("The distances have changed since the run, and the plan breaks a limit on them."),
    ),
    parts.CREWS: (
        N_("which crews are available"),
        N_("Older input"),
        N_("It gives work to crews that have become unavailable."),
    ),
    parts.LODGINGS: (
        N_("the lodgings"),
        N_("Older lodgings"),
        N_("The lodgings have changed since the run, and some of its crews have no bed."),
    ),
    parts.NETWORK: (N_("the stations, depots or transfers"), N_("Older input"), ""),
    parts.ATTENDANCE: (N_("the attendance table"), N_("Older attendance"), ""),
    parts.BORDERS: (
        N_("the dates next to it"),
        N_("Older neighbours"),
        N_("The dates next to it have changed since the run, and its nights no longer join them."),
    ),
    parts.TABLES: (N_("the tables"), N_("Older input"), ""),
}
_ROSTERED = ("min_home_rest", "day_off")


@dataclass(frozen=True)
class Finding:
    """`check` is one of `CHECKS`. A list of plans shows only the `tag`, if there is one."""

    check: str
    kind: Literal["good", "warn", "bad"]
    text: str
    tag: str = ""
    details: Sequence[str] = ()


def findings(fitness: Fitness) -> list[Finding]:
    return [
        _current(fitness),
        _legal(fitness),
        *_covered(fitness),
        *_staffed(fitness.staffing),
        *_accepted(fitness),
        *_finished(fitness),
    ]


def obstacle(fitness: Fitness) -> str:
    """What forbids a publication, whatever the reason given."""
    if fitness.plan.case.archived:
        return _("The phase is archived. Restore it to publish a plan.")
    return "" if fitness.legal else _legal(fitness).text


def _current(fitness: Fitness) -> Finding:
    changed = [words for name, words in _PARTS.items() if name in fitness.today.changed]
    if not changed:
        return Finding("current", "good", _("It was made for today’s input."))
    named = listed(_(words[0]) for words in changed)
    text = _("Changed since this plan was made: %(parts)s.", parts=named)
    return Finding(
        "current", "warn", text, _(changed[0][1] if len(changed) == 1 else "Older input")
    )


def _legal(fitness: Fitness) -> Finding:
    today = fitness.today
    if today.faults:
        text = _("Today’s tables have faults, so the plan cannot be checked.")
        faults = [solver_text(fault.statement) for fault in today.faults]
        return Finding("legal", "bad", text, _("Cannot be checked"), faults)
    if today.violations:
        broken = [solver_text(str(violation)) for violation in today.violations]
        return Finding("legal", "bad", _blame(fitness), _("Breaks rules"), broken)
    return Finding("legal", "good", _("It keeps every rule under today’s input."))


def _blame(fitness: Fitness) -> str:
    changed, rules = fitness.today.changed, {each.rule for each in fitness.today.violations}
    if not fitness.plan.legal:
        return _("The plan breaks rules.")
    if rules <= {*_ROSTERED} and changed in ((), (parts.ATTENDANCE,)):
        return _(
            "The attendance table or a neighbouring phase has changed since the run, and the plan "
            "cuts into rest at home or a day off."
        )
    if not changed:
        return _("The run set looser rules than those in force. Relax those, or plan again.")
    # Of several changes, only these two can be told from what is broken.
    if "timetable" in rules and parts.TIMETABLE in changed:
        changed = (parts.TIMETABLE,)
    elif rules == {"unavailable"}:
        changed = (parts.CREWS,)
    if len(changed) == 1 and (text := _PARTS[changed[0]][2]):
        return _(text)
    return _("The input has changed since the run, and the plan no longer fits it.")


def _covered(fitness: Fitness) -> Iterator[Finding]:
    today = fitness.today
    if count := today.uncovered:
        text = ngettext("%(num)s trip has no driver.", "%(num)s trips have no driver.", count)
        trips = [
            on_date(journey(t.train, t.origin, t.start, t.destination, t.end), t.date)
            for t in today.trips
        ]
        yield Finding("covered", "warn", text, _("%(count)s uncovered", count=number(count)), trips)
    elif not today.faults:
        yield Finding("covered", "good", _("Every trip has a driver."))
    if count := today.stranded:
        text = ngettext(
            "%(num)s crew is stranded away from its depot.",
            "%(num)s crews are stranded away from their depots.",
            count,
        )
        yield Finding("covered", "warn", text, _("%(count)s stranded", count=number(count)))
    if today.rides:
        text = ngettext(
            "%(num)s ride is on a train that nobody drives.",
            "%(num)s rides are on trains that nobody drives.",
            today.rides,
        )
        yield Finding("covered", "warn", text)


def _staffed(staffing: Staffing) -> Iterator[Finding]:
    if count := len(staffing.gaps):
        text = ngettext("%(num)s duty has nobody.", "%(num)s duties have nobody.", count)
        tag = _("%(count)s unstaffed", count=number(count))
        yield Finding("staffed", "warn", text, tag, _by_date(staffing.gaps))
    if count := len(staffing.rests):
        text = ngettext(
            "%(num)s rest at home or day off is broken.",
            "%(num)s rests at home or days off are broken.",
            count,
        )
        yield Finding("staffed", "warn", text, _("Rest broken"), _by_date(staffing.rests))
    if count := len(staffing.skills):
        text = ngettext(
            "%(num)s duty’s crew member lacks a skill for it.",
            "%(num)s duties’ crew members lack a skill for them.",
            count,
        )
        yield Finding("staffed", "warn", text, _("Skill missing"), _by_date(staffing.skills))
    if staffing.checked and staffing.ok and staffing.unknown:
        text = _(
            "Where the attendance table tells, each duty has a rested and qualified crew member. "
            "It lacks %(dates)s.",
            dates=unknown_in_words(staffing.unknown),
        )
        yield Finding("staffed", "good", text)
    elif staffing.checked and staffing.ok:
        yield Finding("staffed", "good", _("Every duty has a rested and qualified crew member."))


def _by_date(found: Iterable[Gap | BrokenRest | MissingSkill]) -> list[str]:
    return [_("%(date)s: %(text)s", date=short_day(each.day), text=each.text) for each in found]


def _accepted(fitness: Fitness) -> Iterator[Finding]:
    if count := len(fitness.unworkable):
        text = ngettext(
            "%(num)s duty is judged unworkable.", "%(num)s duties are judged unworkable.", count
        )
        tag = _("%(count)s unworkable", count=count)
        yield Finding(
            "accepted",
            "warn",
            text,
            tag,
            [listed(_("Duty %(name)s", name=key_words(name)) for name in fitness.unworkable)],
        )
    if fitness.awaited:
        text = _("Approval is missing from %(depots)s.", depots=listed(fitness.awaited))
        yield Finding("approved", "warn", text)
    elif not fitness.approved:
        yield Finding("approved", "warn", _("No depot has approved it."))
    elif fitness.accepted and fitness.plan.case.phase_id:
        yield Finding("accepted", "good", _("Every depot has approved it."))


def _finished(fitness: Fitness) -> Iterator[Finding]:
    if not fitness.finished:
        text = _("Its search was cut short, so a longer run may give a better plan.")
        yield Finding("finished", "warn", text, _("Search cut short"))
    elif fitness.plan.run:
        yield Finding("finished", "good", _("Its search ran to the end."))

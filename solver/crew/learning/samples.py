"""From what each duty shows to a proposal: the extreme, a round value, and who really differs."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median_low
from typing import NamedTuple

from solver.crew.case import Case
from solver.crew.checking.measures import Unit
from solver.crew.learning.proposal import Proposal
from solver.crew.learning.settings import RuleValue, Setting
from solver.crew.plan import Duty
from solver.crew.rules import RULES
from solver.messages import listed, msg, sentences
from solver.tables.cells import LAST_HOUR

# Fewer duties than this show no habit of their own.
ENOUGH = 5
# A difference is real if chance would give it less often than this.
_CHANCE = 0.01
_NAMED = 3
# Each step holds for values below the one beside it.
_STEPS = {
    Unit.MINUTES: ((60, 15 * 60), (300, 2 * 3600), (900, 30 * 3600), (5 * 3600, math.inf)),
    Unit.CLOCK: ((900, math.inf),),
    Unit.KM: ((5000, 100_000), (10_000, math.inf)),
    Unit.COUNT: ((1, math.inf),),
}


class Sample(NamedTuple):
    value: float
    duty: Duty
    station: str = ""


@dataclass(frozen=True)
class Spread:
    """What duties show of one thing. The worst is the highest for a `ceiling`, else the lowest."""

    samples: Sequence[Sample]
    ceiling: bool

    @property
    def worst(self) -> Sample:
        return (max if self.ceiling else min)(self.samples, key=lambda sample: sample.value)

    @property
    def values(self) -> list[float]:
        """Each duty's worst."""
        ordered = sorted(self.samples, key=lambda sample: sample.value, reverse=not self.ceiling)
        return list({sample.duty.name: sample.value for sample in ordered}.values())

    def where(self, test: Callable[[Sample], bool]) -> "Spread":
        return replace(self, samples=list(filter(test, self.samples)))

    def by(self, label: Callable[[Sample], str]) -> dict[str, "Spread"]:
        groups: dict[str, list[Sample]] = {}
        for sample in self.samples:
            groups.setdefault(label(sample), []).append(sample)
        return {name: Spread(samples, self.ceiling) for name, samples in sorted(groups.items())}

    def beyond(self, value: float, bound: float) -> bool:
        return value > bound if self.ceiling else value < bound

    def rounded(self, unit: Unit | None) -> float:
        return round_off(self.worst.value, unit, self.ceiling)

    def is_tighter(self, whole: "Spread", unit: Unit | None, steady: bool = False) -> bool:
        """Whether this part of the whole keeps a tighter round value, and not by chance.

        That is the chance that as many samples, drawn from the whole, have none beyond its worst.
        Where values are `steady`, as a formula makes them, two duties are proof enough.
        """
        if steady:
            return len(self.values) > 1 and self.worst.value != whole.worst.value
        if len(self.values) < ENOUGH or self.rounded(unit) == whole.rounded(unit):
            return False
        bound, count = self.worst.value, len(self.samples)
        within = sum(not self.beyond(sample.value, bound) for sample in whole.samples)
        return math.prod((within - n) / (len(whole.samples) - n) for n in range(count)) < _CHANCE

    def propose(self, setting: Setting, present: float | None) -> Proposal:
        exact, rounded = self.worst.value, self.rounded(setting.unit)
        return proposal(setting, self.evidence(setting), exact, rounded, present, self.ceiling)

    def evidence(self, setting: Setting) -> str:
        worst, values = self.worst, self.values
        if setting.unit is None:
            shown = [sample.duty for sample in self.samples if sample.value == worst.value]
            return shown_by(shown, len(values))
        text = setting.amount(worst.value)
        if len(values) == 1:
            return msg("Only duty {duty} shows it, with {amount}.", worst.duty.name, text)
        if min(values) == max(values):
            return msg("It is {amount} in all {count} duties.", text, len(values))
        facts = len(values), *map(setting.amount, (min(values), max(values), median_low(values)))
        return sentences(
            msg("Duty {duty} sets it, with {amount}.", worst.duty.name, text),
            msg("{count} duties range from {least} to {most}; median {median}.", *facts),
        )


def proposal(
    setting: Setting, evidence: str, exact: float, rounded: float, now: float | None, ceiling: bool
) -> Proposal:
    """Rounding never loosens a value that the plan keeps already."""
    found = Proposal(setting, evidence, exact, rounded, now, ceiling)
    if now is None:
        return found
    if not found.keeps(now):
        return replace(found, needed=True)
    return replace(found, rounded=(min if ceiling else max)(rounded, now))


def round_off(value: float, unit: Unit | None, up: bool) -> float:
    if unit is None:
        return value
    step = next(step for step, below in _STEPS[unit] if value < below)
    return step * (math.ceil if up else math.floor)(value / step)


def shown_by(duties: Iterable[Duty], among: int) -> str:
    names = list(dict.fromkeys(duty.name for duty in duties))
    if len(names) == 1:
        return msg("Duty {duty} does so.", names[0])
    if len(names) == among:
        return msg("All {count} duties do so.", among)
    if len(names) <= _NAMED:
        return msg("Duties {duties} do so.", listed(names))
    return msg("{count} duties do so, such as {duties}.", len(names), listed(names[:_NAMED]))


def rule_proposals(
    case: Case, rule: str, spread: Spread, *, apart: bool = False, steady: bool = False
) -> Iterator[Proposal]:
    """One for all depots, and one for each that is really tighter.

    Depots that have different values already are taken `apart`.
    """
    if not spread.samples:
        return
    present = {name: getattr(depot.rules, rule) for name, depot in case.depots.items()}
    depots, general = spread.by(lambda sample: sample.duty.depot), RuleValue(rule)
    if apart or len(set(present.values())) > 1:
        found = [own.propose(RuleValue(rule, name), present[name]) for name, own in depots.items()]
        yield from (each for each in map(_in_range, found) if each.exact != each.present)
        return
    now = next(iter(present.values()))
    if (shared := _in_range(spread.propose(general, now))).exact != now:
        yield shared
    for name, own in depots.items():
        if own.is_tighter(spread, general.unit, steady):
            here = _in_range(own.propose(RuleValue(rule, name), now))
            # The present value is a change too, if the general one moves away from it.
            holds = now in (here.exact, here.rounded) and shared.needed
            yield replace(here, present=None) if holds else here


def _in_range(found: Proposal) -> Proposal:
    """No rule can be set beyond its range, so a plan that goes beyond it still breaks the rule."""
    assert isinstance(found.setting, RuleValue)
    rule = RULES[found.setting.rule]
    most = LAST_HOUR * 3600 if found.setting.unit is Unit.CLOCK else rule.most * 60 or 1
    exact, rounded = (min(max(value, 0), most) for value in (found.exact, found.rounded))
    return replace(found, exact=exact, rounded=rounded)

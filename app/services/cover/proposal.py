"""Someone for as many of the duties that have nobody as can be, at the least price."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.core.i18n import _, ngettext
from app.services.cover.obstacles import Bar
from app.services.cover.ranking import Candidate, rank
from app.services.cover.vacancies import Desk, Vacancy
from solver.crew.case import DAY
from solver.crew.covering import Offer, assign
from solver.planner import Stop

_SECONDS = 10.0


class Pairing(NamedTuple):
    vacancy: Vacancy
    candidate: Candidate


class Left(NamedTuple):
    vacancy: Vacancy
    candidates: Sequence[Candidate]

    @property
    def reason(self) -> str:
        bars = [[obstacle.bar for obstacle in one.obstacles] for one in self.candidates]
        said = (
            _("All who could take it are needed elsewhere.")
            if [] in bars
            else _("Nobody can take it.")
        )
        if off := bars.count([Bar.DAY_OFF]):
            more = ngettext("%(num)s could on a day off.", "%(num)s could on their days off.", off)
            return f"{said} {more}"
        return said


@dataclass(frozen=True)
class Proposal:
    """It is `optimal` unless the time ran out."""

    covers: Sequence[Pairing]
    left: Sequence[Left]
    optimal: bool

    @property
    def price(self) -> float:
        return round(sum(candidate.price for _vacancy, candidate in self.covers), 2)


def propose(desk: Desk, vacancies: Iterable[Vacancy], day_off_price: float | None) -> Proposal:
    ranked = [(vacancy, rank(desk, vacancy, day_off_price)) for vacancy in vacancies]
    pairings = [Pairing(v, one) for v, everyone in ranked for one in everyone if not one.obstacles]
    found = assign([offer_of(pairing) for pairing in pairings], Stop(_SECONDS))
    covers = [pairings[index] for index in found.taken]
    covered = {vacancy.gap.key for vacancy, _candidate in covers}
    left = [Left(*each) for each in ranked if each[0].gap.key not in covered]
    return Proposal(covers, left, found.optimal)


def offer_of(pairing: Pairing) -> Offer:
    vacancy, candidate = pairing
    gap, midnight = vacancy.gap, DAY * vacancy.gap.begins.toordinal()
    rested = midnight + vacancy.end + candidate.rest
    hours = frozenset(vacancy.dates), midnight + vacancy.leaves_home, rested
    return Offer(gap.key, candidate.member.id, candidate.price, *hours, vacancy.is_standby)

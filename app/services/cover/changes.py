"""Giving covers, and undoing them."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from itertools import combinations
from typing import NamedTuple

from sqlalchemy.orm import Session

from app.core.errors import ConflictError, Link, found
from app.core.i18n import N_, _
from app.core.i18n.formats import key_words, short_day
from app.models import Cover, Roster, StoredPlan, User
from app.services.cover.proposal import Pairing, offer_of
from app.services.cover.ranking import judge
from app.services.cover.vacancies import Desk
from app.services.railways.locking import lock_to_change
from app.services.rosters.attendance import write_cells
from app.services.rosters.book import people_of
from app.services.rosters.changes import note
from app.services.rosters.covers import OwnCells, packed, unpacked
from app.services.rosters.entries import Entry, Mark


class Pick(NamedTuple):
    """A duty's key, which of its days is the first to cover, and who takes it."""

    key: str
    number: int
    member_id: int


def locked_desk(session: Session, stored: StoredPlan) -> Desk:
    """Dispatchers take turns, so each is judged on the covers of those before."""
    lock_to_change(session, found(stored.case.phase))
    return Desk(session, stored)


def give(
    session: Session, user: User, desk: Desk, picks: Iterable[Pick], day_off_price: float | None
) -> list[Cover]:
    """All of them, or none. `desk` must be a `locked_desk`."""
    pairings = [_checked(desk, pick, day_off_price) for pick in picks]
    offers = [(offer_of(pairing), pairing) for pairing in pairings]
    for (one, first), (other, second) in combinations(offers, 2):
        if one.excludes(other):
            message = _(
                "%(member)s for %(duty)s and %(other)s for %(second)s do not go together.",
                member=first.candidate.member.title,
                duty=key_words(first.vacancy.gap.key),
                other=second.candidate.member.title,
                second=key_words(second.vacancy.gap.key),
            )
            raise _refusal(desk, message)
    covers, tables = [], _tables(desk)
    written: set[tuple[int, date]] = set()
    for vacancy, candidate in pairings:
        member, gap, cells = candidate.member, vacancy.gap, candidate.cells
        # Two covers may give up the same overnight duty, and each take one of its dates.
        cells = {
            day: entry
            for day, entry in cells.items()
            if entry.mark is not Mark.SPARE or (member.id, day) not in written
        }
        written.update((member.id, day) for day in cells)
        cover = Cover(
            author=user,
            member=member,
            day=gap.day,
            duty=gap.duty,
            number=gap.number,
            source=candidate.source,
            own_duty=candidate.own_duty,
            price=candidate.price,
            before=packed({day: tables[member.id].get(day) for day in cells}),
            after=packed(cells),
        )
        session.add(cover)
        _write(session, user, desk, cover, cells, N_("Gave a cover"))
        tables[member.id].update(cells)
        covers.append(cover)
    return covers


def _checked(desk: Desk, pick: Pick, day_off_price: float | None) -> Pairing:
    vacancy, duty = desk.vacancies.get(pick.key), key_words(pick.key)
    if vacancy is None or vacancy.gap.number != pick.number:
        raise _refusal(desk, _("Duty %(duty)s does not need that cover now.", duty=duty))
    people = desk.books[vacancy.gap.depot].people
    member = next((member for member in people if member.id == pick.member_id), None)
    if member is None:
        message = _("Depot %(depot)s has no such crew member.", depot=vacancy.gap.depot)
        raise _refusal(desk, message)
    candidate = judge(desk, vacancy, member, day_off_price)
    if candidate.obstacles:
        message = _(
            "%(member)s cannot take duty %(duty)s. %(reasons)s",
            member=member.title,
            duty=duty,
            reasons=" ".join(obstacle.text for obstacle in candidate.obstacles),
        )
        raise _refusal(desk, message)
    return Pairing(vacancy, candidate)


def undo(session: Session, user: User, desk: Desk, ids: Collection[int]) -> Sequence[Cover]:
    """All of them, or none. `desk` must be a `locked_desk`."""
    covers, tables = [cover for cover in desk.given if cover.id in ids], _tables(desk)
    if len(covers) != len(set(ids)):
        raise _refusal(desk, _("That cover no longer holds, so there is nothing to undo."))
    for cover in covers:
        own, before = tables[cover.member_id], unpacked(cover.before)
        for day, entry in unpacked(cover.after).items():
            if own.get(day) != entry:
                message = _(
                    "What %(member)s does on %(date)s has changed since this cover. Undo that "
                    "first, or correct the attendance table.",
                    member=cover.member.title,
                    date=short_day(day),
                )
                raise _refusal(desk, message)
        _write(session, user, desk, cover, before, N_("Undid a cover"))
        own.update(before)
        session.delete(cover)
    return covers


def _tables(desk: Desk) -> dict[int, dict[date, Entry | None]]:
    return {member.id: dict(book.of(member)) for book, member in people_of(desk.books.values())}


def _write(
    session: Session, user: User, desk: Desk, cover: Cover, cells: OwnCells, action: str
) -> None:
    member = cover.member
    write_cells(session, {(member.id, day): entry for day, entry in cells.items()})
    forms = {f"member {member.id} {day.replace(day=1)}" for day in cells}
    detail = f"{member.title} / {cover.duty} / {cover.day}"
    note(session, user, session.get_one(Roster, member.roster_id), action, detail, *sorted(forms))


def _refusal(desk: Desk, message: str) -> ConflictError:
    text = _("Nothing was changed. %(reason)s", reason=message)
    return ConflictError(text, Link(f"{desk.stored.path}/cover", _("Cover")))

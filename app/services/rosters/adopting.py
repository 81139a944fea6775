"""Making an optimised roster the present one."""

from collections.abc import Mapping

from sqlalchemy.orm import Session

from app.core.i18n import N_, _, solver_text
from app.models import CrewMember, Roster, User
from app.services.rosters import cycle
from app.services.rosters.changes import note
from app.services.rosters.lookup import members_of
from app.services.rosters.optimising import as_cycles, judge, with_depots_rest
from app.services.rosters.reading import LONGEST_CYCLE
from solver import rosters
from solver.errors import BadInputError, Fault


def against_adopting(
    session: Session, roster: Roster, made: rosters.Plan, rules: Mapping[str, str]
) -> list[str]:
    """Since its run, the basic plan or the depot's rest at home may have changed."""
    if max(map(len, made.cycles.values())) > LONGEST_CYCLE:
        return [_("A cycle may have at most %(most)s days.", most=LONGEST_CYCLE)]
    verdict = judge(session, roster, as_cycles(made), with_depots_rest(session, roster, rules))
    if verdict is None:
        return [_("The basic plan’s duties at this depot can no longer be rostered.")]
    return [solver_text(str(violation)) for violation in verdict.violations]


def adopt(
    session: Session, user: User, roster: Roster, made: rosters.Plan, rules: Mapping[str, str]
) -> None:
    """Raise `BadInputError` unless it passes the check today. Its rules become the roster's."""
    if reasons := against_adopting(session, roster, made, rules):
        raise BadInputError([Fault(_("Roster"), reason) for reason in reasons])
    for member, place in new_places(members_of(session, roster), made).items():
        member.group, member.position = place or (member.group, None)
    roster.cycles, roster.rules = cycle.to_json(as_cycles(made)), dict(rules)
    note(session, user, roster, N_("Adopted an optimised roster"), "", "cycle", "members", "rules")


def new_places(
    members: list[CrewMember], made: rosters.Plan
) -> dict[CrewMember, tuple[str, int] | None]:
    """For those who have a position. Each keeps it if it remains, or else takes a free one."""
    free = {(g, day + 1): None for g, days in made.cycles.items() for day in range(len(days))}
    places: dict[CrewMember, tuple[str, int] | None] = {m: None for m in members if m.position}
    for member in places:
        if (own := (member.group, member.position or 0)) in free:
            places[member] = own
            del free[own]
    for same_group in (True, False):
        for member in [member for member, place in places.items() if not place]:
            if place := next((p for p in free if not same_group or p[0] == member.group), None):
                places[member] = place
                del free[place]
    return places

"""The page on which a roster's people are lent to other depots."""

from datetime import date

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _, formats, ngettext
from app.models import Roster
from app.pages.rosters.frame import HeldRoster, TheRoster, cell_error, roster_page
from app.services.rosters.dates import today
from app.services.rosters.loans import end_loan, lend, loans_of, unheld_by
from app.services.rosters.lookup import members_of, posts_of
from app.services.rosters.reading import parse_day
from app.services.uploads.effects import some
from app.web.access import Dispatcher, Reader
from app.web.replies import see_other
from app.web.requests import Id, Posted, Submission, Transaction
from solver.errors import BadInputError
from solver.tables.cells import CellError

router = APIRouter()


def _page(
    session: Session, roster: Roster, typed: Submission, errors: dict[str, str] | None = None
) -> Response:
    depots = {key: post.depot for key, post in posts_of(session, roster).items()}
    return roster_page(
        roster,
        "loans.html",
        422 if errors else 200,
        loans=loans_of(session, roster),
        depots=depots,
        hosts=[(key, depot) for key, depot in depots.items() if key != roster.id],
        members=members_of(session, roster),
        typed=typed,
        errors=errors or {},
        today=today(),
    )


@router.get("/rosters/{roster_id}/loans")
def show_loans(user: Reader, session: Transaction, roster: TheRoster, member: str = "") -> Response:
    return _page(session, roster, Submission({"member": [member]}, {}))


def _day(posted: Submission, name: str, errors: dict[str, str]) -> date | None:
    try:
        if text := posted.text(name):
            return parse_day(text)
        errors[name] = _("Give a date.")
    except CellError as error:
        errors[name] = cell_error(posted.text(name)[:80], str(error))
    return None


@router.post("/rosters/{roster_id}/loans")
def add_loans(
    user: Dispatcher, session: Transaction, roster: HeldRoster, posted: Posted
) -> Response:
    errors: dict[str, str] = {}
    first, last = _day(posted, "first", errors), _day(posted, "last", errors)
    chosen = posted.fields.get("member", ())
    members = [member for member in members_of(session, roster) if str(member.id) in chosen]
    host = next((k for k in posts_of(session, roster) if str(k) == posted.text("host")), None)
    if not members:
        errors["member"] = _("Choose who is lent.")
    if host is None:
        errors["host"] = _(
            "Choose another depot of this railway that has a roster for the same crews."
        )
    if errors or not (first and last and host):
        return _page(session, roster, posted, errors)
    try:
        with session.begin_nested():
            loans = [
                lend(session, user, m, session.get_one(Roster, host), first, last) for m in members
            ]
    except BadInputError as error:
        return _page(session, roster, posted, {"loan": error.faults[0].message})
    said = [ngettext("%(num)s crew member is lent.", "%(num)s crew members are lent.", len(loans))]
    if given_up := [formats.on_date(duty, day) for day, duty in unheld_by(*loans)]:
        said.append(_("They no longer hold these duties: %(duties)s.", duties=some(given_up)))
    return see_other(f"{roster.path}/loans", " ".join(said))


@router.post("/rosters/{roster_id}/loans/{loan_id}/end")
def end(
    user: Dispatcher, session: Transaction, roster: HeldRoster, loan_id: Id, posted: Posted
) -> Response:
    loan = found(next((one for one in loans_of(session, roster) if one.id == loan_id), None))
    errors: dict[str, str] = {}
    last = _day(posted, "ends", errors) if "ends" in posted.fields else None
    if last and not loan.first_date <= last <= loan.last_date:
        errors["ends"] = _("Choose one of the loan’s dates.")
    if errors:
        return _page(session, roster, posted, {f"ends-{loan.id}": errors["ends"]})
    end_loan(session, user, loan, last)
    said = (
        _("The loan ends on %(date)s.", date=formats.day(last))
        if last
        else _("The loan was taken back.")
    )
    return see_other(f"{roster.path}/loans", said)

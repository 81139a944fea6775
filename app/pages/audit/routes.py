from typing import Annotated

from fastapi import APIRouter, Depends, Response
from sqlalchemy import select

from app.core.i18n import _
from app.core.paging import paginate
from app.models import AuditEntry, User
from app.services.audit.search import NOBODY, Filters
from app.web.access import Admin
from app.web.replies import page
from app.web.requests import PageNumber, Transaction

router = APIRouter()


@router.get("/audit")
def show_log(
    _admin: Admin,
    session: Transaction,
    filters: Annotated[Filters, Depends()],
    page_number: PageNumber = 1,
) -> Response:
    people = session.execute(select(User.id, User.name).order_by(User.name_key))
    actions = session.scalars(select(AuditEntry.action).distinct())
    return page(
        "audit/log.html",
        entries=paginate(session, filters.query(), page_number),
        filters=filters,
        filtered=filters != Filters(),
        people=[("", _("Anyone")), *people, (NOBODY, _("No user"))],
        actions=[("", _("Anything")), *sorted(((a, _(a)) for a in actions), key=lambda a: a[1])],
        translate=_,
    )

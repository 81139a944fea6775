from typing import Annotated

from fastapi import APIRouter, Response

from app.core.errors import found
from app.models import StoredPlan
from app.pages.shunting.views import PAGES, context_of, night_of, staffing_view
from app.printing.shunting.charts import TimeAxis
from app.web.access import Reader
from app.web.paths import plan_for
from app.web.requests import Transaction

router = APIRouter()
Own = Annotated[StoredPlan, plan_for("shunting")]


@router.get("/plans/{plan_id}/driver")
def show_driver(
    _user: Reader, session: Transaction, stored: Own, name: str = "", point: str = ""
) -> Response:
    night = night_of(stored, point)
    work = found(night.works.get(name))
    duty, names = work.itinerary.duty, ["", *night.works, ""]
    return PAGES.plan_page(
        session,
        stored,
        "shunting/driver.html",
        work=work,
        axis=TimeAxis.over((duty.sign_in, duty.sign_out)),
        before=names[work.number - 1],
        after=names[work.number + 1],
        **context_of(night),
    )


@router.get("/plans/{plan_id}/sheets")
def show_sheets(_user: Reader, session: Transaction, stored: Own, point: str = "") -> Response:
    return PAGES.plan_page(
        session, stored, "shunting/sheets.html", **context_of(night_of(stored, point))
    )


@router.get("/plans/{plan_id}/staffing")
def show_staffing(_user: Reader, session: Transaction, stored: Own, point: str = "") -> Response:
    context = staffing_view(night_of(stored, point))
    return PAGES.plan_page(session, stored, "shunting/staffing.html", **context)

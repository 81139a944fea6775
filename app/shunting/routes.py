from fastapi import APIRouter, Response

from app.accounts.access import Reader
from app.planners.guard import Made
from app.planners.pages import plan_page
from app.shunting.charts import TimeAxis
from app.shunting.views import context_of, night_of, staffing_view
from app.web.requests import Transaction, found

router = APIRouter()


@router.get("/plans/{plan_id}/driver")
def show_driver(
    _user: Reader, session: Transaction, stored: Made, name: str = "", point: str = ""
) -> Response:
    night = night_of(stored, point)
    work = found(night.works.get(name))
    duty, names = work.itinerary.duty, ["", *night.works, ""]
    return plan_page(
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
def show_sheets(_user: Reader, session: Transaction, stored: Made, point: str = "") -> Response:
    return plan_page(session, stored, "shunting/sheets.html", **context_of(night_of(stored, point)))


@router.get("/plans/{plan_id}/staffing")
def show_staffing(_user: Reader, session: Transaction, stored: Made, point: str = "") -> Response:
    context = staffing_view(night_of(stored, point))
    return plan_page(session, stored, "shunting/staffing.html", **context)

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import JSONResponse
from fastapi.security import HTTPBearer

from app.api import (
    absences,
    bookings,
    cases,
    covers,
    limits,
    plans,
    railways,
    rosters,
    runs,
    timetables,
)
from app.api.shapes import PREFIX
from app.web.access import PUBLIC
from app.web.problems import Problem

# It only describes the scheme. The token is checked before any route is chosen.
_bearer = HTTPBearer(auto_error=False, description="An API token, made on the page /account.")

router = APIRouter()
for part in (railways, limits, rosters, timetables, runs, plans, absences, covers, bookings, cases):
    router.include_router(
        part.router,
        prefix=PREFIX,
        dependencies=[Depends(_bearer)],
        responses={"4XX": {"model": Problem, "description": "Refused. Nothing was stored."}},
    )


@router.get("/openapi.json", dependencies=[PUBLIC], include_in_schema=False)
def describe(request: Request) -> Response:
    return JSONResponse(request.app.openapi())

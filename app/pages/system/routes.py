from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.responses import JSONResponse
from sqlalchemy import select

from app.core.database import AWAY
from app.core.i18n import LANGUAGES
from app.web.access import PUBLIC
from app.web.context import LANGUAGE_COOKIE, current_request, local_path
from app.web.replies import see_other

router = APIRouter()

_YEAR = 365 * 24 * 3600


@router.api_route("/healthz", methods=["GET", "HEAD"], dependencies=[PUBLIC])
def health(request: Request) -> Response:
    try:
        with request.app.state.sessions() as session:
            session.execute(select(1))
    except AWAY:
        return JSONResponse({"status": "the database does not answer"}, 503)
    return JSONResponse({"status": "ok"})


@router.get("/language/{code}", dependencies=[PUBLIC])
def switch_language(code: str, back: Annotated[str, Query(alias="next")] = "/") -> Response:
    if code not in LANGUAGES:
        raise HTTPException(404)
    current_request().set_cookie(LANGUAGE_COOKIE, code, _YEAR)
    return see_other(local_path(back))

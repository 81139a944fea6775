"""The web application, put together from each subject's routes."""

from importlib import import_module

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from sqlalchemy import select
from sqlalchemy.exc import OperationalError
from starlette.exceptions import HTTPException
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.middleware.body_limit import RequestBodyLimitMiddleware
from starlette.middleware.gzip import GZipMiddleware

from app.database import Sessions
from app.resources import STATIC
from app.settings import Settings
from app.web.guards import HEADERS, Guard, too_large
from app.web.pages import error_page

SUBJECTS = (
    "accounts",
    "api",
    "audit",
    "cases",
    "exchange",
    "incidents",
    "plans",
    "publishing",
    "railways",
    "reviews",
    "rosters",
    "rules",
    "runs",
    "uploads",
)


def create_app(settings: Settings, sessions: Sessions, host: str) -> FastAPI:
    app = FastAPI(title="Kouro", openapi_url=None)
    app.state.settings = settings
    app.state.sessions = sessions
    app.add_api_route("/healthz", _health, methods=["GET", "HEAD"])
    for subject in SUBJECTS:
        app.include_router(import_module(f"app.{subject}.routes").router)
    app.mount("/static", StaticFiles(directory=STATIC))

    app.add_exception_handler(HTTPException, _refused)
    app.add_exception_handler(RequestValidationError, _refused)
    app.add_exception_handler(OperationalError, _database_away)
    app.add_exception_handler(Exception, _broken)

    # The guard refuses a declared length; this counts the bytes of a body that declares none.
    app.add_middleware(RequestBodyLimitMiddleware, max_body_size=settings.max_upload_bytes)
    app.add_middleware(GZipMiddleware, compresslevel=4)
    app.add_middleware(BaseHTTPMiddleware, dispatch=Guard(settings, host))
    return app


def _health(request: Request) -> Response:
    try:
        with request.app.state.sessions() as session:
            session.execute(select(1))
    except OperationalError:
        return JSONResponse({"status": "the database does not answer"}, 503)
    return JSONResponse({"status": "ok"})


def _refused(request: Request, error: Exception) -> Response:
    if not isinstance(error, HTTPException) or error.status_code == 404:
        return error_page(404, "There is no such page", "Check the address, or start again.")
    if error.status_code == 413:
        return too_large(request.app.state.settings)
    response = error_page(error.status_code, "Kouro could not take that request", error.detail)
    response.headers.update(error.headers or {})
    return response


def _database_away(_request: Request, _error: Exception) -> Response:
    return error_page(503, "The database does not answer", "Reload this page in a moment.")


def _broken(_request: Request, _error: Exception) -> Response:
    """The server logs the error after this reply, which does not pass through the guard."""
    response = error_page(500, "Something went wrong in Kouro", "The server's log has the details.")
    response.headers.update(HEADERS)
    return response

"""The web application, put together from each subject's routes."""

import asyncio

from fastapi import Depends, FastAPI
from fastapi.staticfiles import StaticFiles
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.middleware.body_limit import RequestBodyLimitMiddleware
from starlette.middleware.gzip import GZipMiddleware

from app.api import routes as api
from app.core.database import POOL_SIZE, Sessions
from app.core.resources import STATIC
from app.core.settings import Settings
from app.pages.accounts import routes as accounts
from app.pages.audit import routes as audit
from app.pages.cases import routes as cases
from app.pages.crew import routes as crew
from app.pages.exchange import routes as exchange
from app.pages.incidents import routes as incidents
from app.pages.locos import routes as locos
from app.pages.pairings import routes as pairings
from app.pages.plans import routes as plans
from app.pages.publishing import routes as publishing
from app.pages.railways import routes as railways
from app.pages.reviews import routes as reviews
from app.pages.rosters import routes as rosters
from app.pages.rules import routes as rules
from app.pages.runs import routes as runs
from app.pages.shunting import routes as shunting
from app.pages.system import routes as system
from app.pages.uploads import routes as uploads
from app.web.access import gate
from app.web.errors import handle_errors
from app.web.guards import Guard

_PAGES = (
    accounts,
    audit,
    cases,
    crew,
    exchange,
    incidents,
    locos,
    pairings,
    plans,
    publishing,
    railways,
    reviews,
    rosters,
    rules,
    runs,
    shunting,
    system,
    uploads,
)


def create_app(settings: Settings, sessions: Sessions, host: str, *, demo: bool = False) -> FastAPI:
    app = FastAPI(
        title="Kouro",
        summary="Upload a temporary timetable, plan crew duties for it, and fetch the plan.",
        version="1",
        openapi_url=None,  # Served by a route of our own, which passes the gate like any other.
        generate_unique_id_function=lambda route: route.name,
        dependencies=[Depends(gate)],
    )
    app.state.settings = settings
    app.state.sessions = sessions
    # A few connections are left for finding out who is asking, and for the health check.
    app.state.turns = asyncio.Semaphore(POOL_SIZE - 4)
    app.state.demo = demo
    app.include_router(api.router)
    for subject in _PAGES:
        app.include_router(subject.router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC))
    handle_errors(app)

    # The guard refuses a declared length; this counts the bytes of a body that declares none.
    app.add_middleware(RequestBodyLimitMiddleware, max_body_size=settings.max_upload_bytes)
    app.add_middleware(GZipMiddleware, compresslevel=4)
    app.add_middleware(BaseHTTPMiddleware, dispatch=Guard(settings, host))
    return app

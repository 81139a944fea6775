"""The web application, put together from each subject's routes."""

import asyncio
from importlib import import_module

from fastapi import Depends, FastAPI
from fastapi.staticfiles import StaticFiles
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.middleware.body_limit import RequestBodyLimitMiddleware
from starlette.middleware.gzip import GZipMiddleware

from app.accounts.access import gate
from app.database import POOL_SIZE, Sessions
from app.planners.desk import NAMES
from app.planners.guard import crew_only
from app.resources import STATIC
from app.settings import Settings
from app.web.errors import handle_errors
from app.web.guards import Guard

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
    "web",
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
    for subject in SUBJECTS:
        router = import_module(f"app.{subject}.routes").router
        guards = [] if subject == "api" else [Depends(crew_only)]
        app.include_router(router, include_in_schema=subject == "api", dependencies=guards)
    for subject in ("planners", *NAMES):
        app.include_router(import_module(f"app.{subject}.routes").router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC))
    handle_errors(app)

    # The guard refuses a declared length; this counts the bytes of a body that declares none.
    app.add_middleware(RequestBodyLimitMiddleware, max_body_size=settings.max_upload_bytes)
    app.add_middleware(GZipMiddleware, compresslevel=4)
    app.add_middleware(BaseHTTPMiddleware, dispatch=Guard(settings, host))
    return app

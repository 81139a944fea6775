"""The web application, put together from each subject's routes."""

import asyncio
from collections.abc import Iterator
from importlib import import_module
from pkgutil import walk_packages

from fastapi import APIRouter, Depends, FastAPI
from fastapi.staticfiles import StaticFiles
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.middleware.body_limit import RequestBodyLimitMiddleware
from starlette.middleware.gzip import GZipMiddleware

from app import pages
from app.api import routes as api
from app.core.database import POOL_SIZE, Sessions
from app.core.resources import STATIC
from app.core.settings import Settings
from app.web.access import gate
from app.web.errors import handle_errors
from app.web.guards import Guard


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
    for router in _page_routers():
        app.include_router(router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC))
    handle_errors(app)

    # The guard refuses a declared length; this counts the bytes of a body that declares none.
    app.add_middleware(RequestBodyLimitMiddleware, max_body_size=settings.max_upload_bytes)
    app.add_middleware(GZipMiddleware, compresslevel=4)
    app.add_middleware(BaseHTTPMiddleware, dispatch=Guard(settings, host))
    return app


def _page_routers() -> Iterator[APIRouter]:
    """The `router` of each module of `app.pages`. Routes whose order matters share a module."""
    for module in walk_packages(pages.__path__, f"{pages.__name__}."):
        if router := getattr(import_module(module.name), "router", None):
            yield router

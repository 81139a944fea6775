"""Refusals and failures: a page for a person, and JSON for the API."""

from collections.abc import Iterable
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from app.core.errors import (
    ArchivedError,
    ConflictError,
    ForbiddenError,
    InvalidError,
    Link,
    NotFoundError,
    ServiceError,
)
from app.core.i18n import _, solver_text
from app.core.settings import Settings
from app.web import problems
from app.web.context import current_request, local_path
from app.web.malformed import faults_of
from app.web.replies import page, see_other
from solver.errors import BadInputError, Fault

_STATUSES = {ForbiddenError: 403, NotFoundError: 404, ConflictError: 409, InvalidError: 422}


class AnswerInstead(Exception):  # noqa: N818
    """Lets a dependency answer in the route's place."""

    def __init__(self, response: Response) -> None:
        self.response = response


def error_reply(
    status: int, title: str, advice: str, faults: Iterable[Fault] = (), link: Link | None = None
) -> Response:
    if not current_request().is_api:
        return page(
            "error.html", status, title=title, advice=advice, faults=list(faults), link=link
        )
    listed = [problems.Fault.of(fault) for fault in faults]
    problem = problems.Problem(status=status, title=title, detail=advice, faults=listed)
    return JSONResponse(problem.model_dump(), status)


def token_needed() -> Response:
    advice = _("Send a valid API token in the header Authorization: Bearer TOKEN.")
    response = error_reply(401, _("A token is needed"), advice)
    response.headers["WWW-Authenticate"] = "Bearer"
    return response


def too_large(settings: Settings) -> Response:
    limit = settings.max_upload_mb
    advice = _("The limit is %(limit)s MB. Zip the tables, and upload the zip.", limit=limit)
    return error_reply(413, _("The upload is too large"), advice)


def database_away() -> Response:
    incoming, title = current_request(), _("The database does not answer")
    if incoming.is_api:
        response = error_reply(503, title, _("Try again in a moment."))
    else:
        response = page("away.html", 503, title=title, posted=incoming.request.method == "POST")
    response.headers["Retry-After"] = "2"
    return response


def broken() -> Response:
    return error_reply(
        500, _("Something went wrong in Kouro"), _("The server’s log has the details.")
    )


def handle_errors(app: FastAPI) -> None:
    kinds = AnswerInstead, BadInputError, HTTPException, RequestValidationError, ServiceError
    for kind in kinds:
        app.add_exception_handler(kind, _answer)


def _answer(request: Request, error: Exception) -> Response:
    match error:
        case AnswerInstead():
            return error.response
        case ArchivedError() if not current_request().is_api:
            advice = solver_text(error.faults[0].statement)
            return error_reply(422, _("Nothing was changed."), advice, link=error.link)
        case BadInputError():
            return _faulty(error.faults)
        case RequestValidationError():
            return _malformed(error)
        case ServiceError():
            refusal = HTTPException(_STATUSES[type(error)], str(error) or None)
            return _refused(request, refusal, error.link)
        case HTTPException():
            response = _refused(request, error)
            response.headers.update(error.headers or {})
            return response
    raise error


def _faulty(faults: Iterable[Fault]) -> Response:
    return error_reply(422, _("The input has faults"), _("Nothing was stored."), faults)


def _malformed(error: RequestValidationError) -> Response:
    if not current_request().is_api or any(each["loc"][0] == "path" for each in error.errors()):
        return _not_found()
    return _faulty(faults_of(error))


def _refused(request: Request, error: HTTPException, link: Link | None = None) -> Response:
    status = error.status_code
    explained = error.detail != HTTPStatus(status).phrase
    if status == 404 and not explained:
        return _not_found()
    if status == 405 and request.method == "GET" and not current_request().is_api:
        # A refused form leaves its action in the address bar, and that lies below its page.
        return see_other(local_path(request.url.path.rpartition("/")[0]))
    if status == 413:
        return too_large(request.app.state.settings)
    if status == 400 and current_request().is_api:
        # Only the framework's readers of a body give this status, and they speak English.
        error.detail = _("The body cannot be read as its Content-Type says.")
    title = _("You may not do that") if status == 403 else _("Kouro could not take that request")
    advice = error.detail if explained else _("Check the address, or start again.")
    return error_reply(status, title, advice, link=link)


def _not_found() -> Response:
    title = _("There is no such thing") if current_request().is_api else _("There is no such page")
    return error_reply(404, title, _("Check the address, or start again."))

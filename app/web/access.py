"""Who may use a route. It says so in its signature; one that says nothing is for admins only."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import urlencode

from fastapi import Depends, HTTPException, Request, Response
from fastapi.dependencies.models import Dependant

from app.core.i18n import _
from app.core.i18n.formats import listed
from app.models import Role, User
from app.web.context import CSRF_FIELD, CSRF_HEADER, RequestContext, current_request
from app.web.errors import AnswerInstead, error_reply
from app.web.held_forms import HeldForm
from app.web.identity import offers_demo
from app.web.repeats import only_once
from app.web.replies import page, see_other
from app.web.requests import Transaction, read_submission

# The most that is read from someone who has not signed in.
_STRANGERS_LIMIT = 1024 * 1024


@dataclass(frozen=True)
class Access:
    """As a dependency it gives the route its user, whom `gate` has already let in."""

    name: str
    roles: tuple[Role, ...]

    def __call__(self, session: Transaction) -> Iterator[User]:
        incoming = current_request()
        assert incoming.visitor
        assert incoming.visitor.role in self.roles
        incoming.user = session.merge(incoming.visitor, load=False)
        with only_once(session, incoming):
            yield incoming.user


async def _public() -> None:
    """Marks a route that needs no sign-in."""


_READER = Access("reader", tuple(Role))
_REVIEWER = Access("reviewer", (Role.PRACTITIONER, Role.ADMIN))
_DISPATCHER = Access("dispatcher", (Role.DISPATCHER, Role.ADMIN))
_ADMIN = Access("admin", (Role.ADMIN,))

Reader = Annotated[User, Depends(_READER, scope="function")]
Reviewer = Annotated[User, Depends(_REVIEWER, scope="function")]
Dispatcher = Annotated[User, Depends(_DISPATCHER, scope="function")]
Admin = Annotated[User, Depends(_ADMIN, scope="function")]
PUBLIC = Depends(_public)


def declared(dependant: Dependant) -> list[Access | None]:
    """Each level that a route or its dependencies name. None stands for public."""
    found: list[Access | None] = []
    for each in dependant.dependencies:
        if each.call is _public:
            found.append(None)
        elif isinstance(each.call, Access):
            found.append(each.call)
        found += declared(each)
    return found


async def gate(request: Request) -> None:
    """The first dependency of every route."""
    incoming = current_request()
    # The guard's own view of the request lies outside the limit on a body's size.
    incoming.request = request
    changes = request.method not in {"GET", "HEAD"}
    for access in filter(None, declared(request.scope["route"].dependant) or [_ADMIN]):
        if incoming.visitor is None:
            raise await _ask_to_sign_in(incoming, changes)
        if incoming.visitor.role not in access.roles:
            roles = listed(role.label for role in access.roles)
            raise HTTPException(403, _("Only these roles may: %(roles)s.", roles=roles))
    if changes and incoming.read_only:
        raise HTTPException(403, _("This token may only read."))
    # The API ignores cookies, so no other site can send a request in someone's name.
    if changes and not incoming.is_api:
        await _check_csrf_token(incoming)


async def _ask_to_sign_in(incoming: RequestContext, changes: bool) -> Exception:
    target = "/sign-in" + ("" if incoming.here == "/" else "?" + urlencode({"next": incoming.here}))
    if incoming.is_htmx:
        return AnswerInstead(Response(status_code=401, headers={"HX-Redirect": target}))
    if not changes:
        return AnswerInstead(see_other(target))
    held = None
    if _is_small(incoming):
        held = HeldForm.of(incoming, await read_submission(incoming.request))
    problem = _("You were signed out, so nothing was saved yet. Sign in to go on.")
    return AnswerInstead(sign_in_page(401, back=incoming.here, held=held, problem=problem))


async def _check_csrf_token(incoming: RequestContext) -> None:
    if incoming.visitor is None and not _is_small(incoming):
        raise HTTPException(400)
    posted = await read_submission(incoming.request)
    in_header = incoming.request.headers.get(CSRF_HEADER, "")
    if incoming.accepts(posted.text(CSRF_FIELD)) or incoming.accepts(in_header):
        return
    if incoming.is_htmx:
        advice = _("Nothing was saved. The page has been loaded anew, so try again.")
        refusal = error_reply(403, _("The page was out of date"), advice)
        refusal.headers["HX-Refresh"] = "true"
        raise AnswerInstead(refusal)
    if incoming.visitor and (held := HeldForm.of(incoming, posted)):
        raise AnswerInstead(page("accounts/send_again.html", 403, held=held, back=incoming.here))
    raise HTTPException(403, _("The form was out of date. Open its page again, and send it anew."))


def _is_small(incoming: RequestContext) -> bool:
    headers = incoming.request.headers
    declared_size = int(headers.get("content-length", 0))
    return "transfer-encoding" not in headers and declared_size <= _STRANGERS_LIMIT


def sign_in_page(
    status: int, *, back: str, name: str = "", held: HeldForm | None = None, problem: str = ""
) -> Response:
    roles = (Role.DISPATCHER, Role.PRACTITIONER, Role.ADMIN)
    demo_roles = roles if offers_demo(current_request()) else ()
    context = {"back": back, "name": name, "held": held, "problem": problem}
    return page("accounts/sign_in.html", status, demo_roles=demo_roles, **context)

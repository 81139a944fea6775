"""Where a request came from, for the audit log and for the limits on what may be asked."""

from contextvars import ContextVar
from typing import Literal, NamedTuple

from app.core.settings import Settings


class Caller(NamedTuple):
    channel: Literal["page", "api"]
    address: str
    settings: Settings


# None in the shell and in a worker.
CALLER: ContextVar[Caller | None] = ContextVar("caller", default=None)

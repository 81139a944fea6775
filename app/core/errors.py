"""Why a service will not do what was asked. `app.web.errors` gives each its HTTP status."""

from typing import TypeVar

T = TypeVar("T")


class ServiceError(Exception):
    """Not a `KouroError`, which a form or an upload's preview would show as a fault of its own."""


class NotFoundError(ServiceError):
    pass


class ForbiddenError(ServiceError):
    """Someone else might."""


class ConflictError(ServiceError):
    """Not as things stand."""


class InvalidError(ServiceError):
    """The request makes no sense."""


def found(row: T | None) -> T:
    if row is None:
        raise NotFoundError
    return row

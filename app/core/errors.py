"""Why a service will not do what was asked. `app.web.errors` gives each its HTTP status."""

from typing import NamedTuple, TypeVar

from solver.errors import BadInputError, Fault

T = TypeVar("T")


class Link(NamedTuple):
    """The page on which the user can go on."""

    path: str
    label: str


class ServiceError(Exception):
    """Not a `KouroError`, which a form or an upload's preview would show as a fault of its own."""

    def __init__(self, message: str = "", link: Link | None = None) -> None:
        super().__init__(message)
        self.link = link


class NotFoundError(ServiceError):
    pass


class ForbiddenError(ServiceError):
    """Someone else might."""


class ConflictError(ServiceError):
    """Not as things stand."""


class InvalidError(ServiceError):
    """The request makes no sense."""


class ArchivedError(BadInputError):
    """A form shows it among its faults. Anywhere else it gets a page that leads to `link`."""

    def __init__(self, fault: Fault, link: Link) -> None:
        super().__init__([fault])
        self.link = link


def found(row: T | None) -> T:
    if row is None:
        raise NotFoundError
    return row

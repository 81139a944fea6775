"""Long lists, a page at a time. Templates pass a `Page` to `pager`."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

T = TypeVar("T")


@dataclass(frozen=True)
class Page(Generic[T]):
    rows: Sequence[T]
    number: int
    size: int
    total: int

    def __iter__(self) -> Iterator[T]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def pages(self) -> int:
        return max(math.ceil(self.total / self.size), 1)

    @property
    def first(self) -> int:
        return (self.number - 1) * self.size + 1

    @property
    def last(self) -> int:
        return self.first + len(self) - 1


def paginate(session: Session, query: Select[Any], number: int, size: int = 50) -> Page[Any]:
    """`query` selects one thing, in a fixed order. A number past the end gives the last page."""
    counting = select(func.count()).select_from(query.order_by(None).subquery())
    total = session.execute(counting).scalar_one()
    number = min(number, Page((), 1, size, total).pages)
    rows = session.scalars(query.limit(size).offset((number - 1) * size)).unique().all()
    return Page(rows, number, size, total)


def page_of(rows: Sequence[T], number: int, size: int) -> Page[T]:
    """As `paginate`, of rows that are at hand."""
    number = max(min(number, Page((), 1, size, len(rows)).pages), 1)
    return Page(rows[(number - 1) * size : number * size], number, size, len(rows))

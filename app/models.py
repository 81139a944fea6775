"""Every table that Kouro declares, gathered for Alembic."""

from app.cases.models import StoredCase
from app.database import Base
from app.plans.models import StoredPlan
from app.runs.models import Run

__all__ = ["Base", "Run", "StoredCase", "StoredPlan", "is_declared_here"]


def is_declared_here(name: str | None, kind: str, _parents: object) -> bool:
    """Procrastinate declares its own tables, so autogenerate must not drop them."""
    return not (kind == "table" and name is not None and name.startswith("procrastinate_"))

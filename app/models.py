"""Every table that Kouro declares, gathered for Alembic from each subject's models.py."""

from importlib import import_module
from pathlib import Path

from app.database import Base

__all__ = ["Base", "is_declared_here"]

for _file in sorted(Path(__file__).parent.glob("*/models.py")):
    import_module(f"app.{_file.parent.name}.models")


def is_declared_here(name: str | None, kind: str, _parents: object) -> bool:
    """Procrastinate declares its own tables, so autogenerate must not drop them."""
    return not (kind == "table" and name is not None and name.startswith("procrastinate_"))

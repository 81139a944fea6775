"""All that these tests take from `app`, whose modules are private and may move."""

from app.core.settings import Settings
from app.main.cli import cli
from app.main.server.application import create_app
from app.main.server.postgres import embedded_postgres

__all__ = ["Settings", "application", "cli", "embedded_postgres"]


def application():
    """With no database, which listing its routes does not need."""
    return create_app(Settings(), None, "127.0.0.1")

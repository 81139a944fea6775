"""The site on one open transaction, so that a test can see what a request wrote, and undo it."""

from contextlib import contextmanager

from sqlalchemy import func, text, update
from sqlalchemy.orm import sessionmaker

from app.models import Base

_TABLES = [*Base.metadata.tables, "procrastinate_jobs"]
# Merely asking marks a session or a token as seen.
_ROW = "to_jsonb(t) - 'last_seen_at' - 'last_used_at'"
_CONTENTS = " UNION ALL ".join(f"SELECT '{t}', md5(({_ROW})::text) FROM {t} t" for t in _TABLES)


class Database:
    def __init__(self, connection):
        self._connection = connection

    def contents(self):
        """Each row's table and digest."""
        return set(map(tuple, self._connection.execute(text(_CONTENTS))))

    @contextmanager
    def archived(self, row):
        own = update(type(row)).filter_by(id=row.id)
        self._connection.execute(own.values(archived_at=func.now()))
        yield
        self._connection.execute(own.values(archived_at=None))

    @contextmanager
    def undone(self):
        with self._connection.begin_nested() as savepoint:
            yield
            savepoint.rollback()


@contextmanager
def undoable(site):
    """Requests must come one at a time. A commit of theirs only releases a savepoint."""
    served, own = site.app.state.sessions, site.sessions
    with own.kw["bind"].connect() as connection, connection.begin():
        joined = own.kw | {"bind": connection, "join_transaction_mode": "create_savepoint"}
        site.app.state.sessions = site.sessions = sessionmaker(**joined)
        try:
            yield Database(connection)
        finally:
            site.app.state.sessions, site.sessions = served, own

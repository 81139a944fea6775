"""A form of the tests' own, which stores a timetable as a one-off case of the tiny railway."""

from contextlib import contextmanager

from fastapi import Response

from app.services.cases.store import create_case
from app.services.uploads.flow import Purpose, begin
from app.web.access import Dispatcher
from app.web.replies import see_other
from app.web.requests import Posted, Transaction
from solver import crew
from solver.crew.reading.network import DEPOTS, STATIONS, TRANSFERS
from solver.crew.reading.timetable import TIMETABLE
from solver.errors import KouroError
from solver.tables import clean_tables
from tests.support.cases import tiny_tables

NETWORK = clean_tables(tiny_tables(), (STATIONS, DEPOTS))


def _check(_session, _upload, tables):
    return [("Trains", len(crew.read_case(NETWORK | tables).trains))]


def _accept(session, _user, upload, tables):
    stored = create_case(session, upload.fields["name"], NETWORK | tables)
    if upload.fields["name"] == "refused":
        raise KouroError("Somebody has archived the railway.")
    return f"/cases/{stored.id}"


TRIAL = Purpose("trial", (TIMETABLE, TRANSFERS), _check, _accept, lambda *_: NETWORK)


@contextmanager
def trial_form(site):
    """Other tests share the application, so the route is taken away again."""

    def post(user: Dispatcher, session: Transaction, posted: Posted) -> Response:
        upload = begin(
            session,
            user,
            TRIAL,
            posted.files.get("files", []),
            title="Trial",
            back="/cases",
            railway_id=int(posted.text("railway") or 0) or None,
            fields={"name": posted.text("name")},
        )
        return see_other(upload.path)

    site.app.add_api_route("/trial", post, methods=["POST"])
    yield
    site.app.router.routes.pop()

"""The synthetic demo's rules, in three versions, so that there is something to compare."""

from sqlalchemy.orm import Session

from app.core.resources import DEMO
from app.models import Railway
from app.services.railways.lookup import depots_of
from app.services.rules.reading import read_values
from app.services.rules.store import save_version
from app.services.rules.values import for_depots
from solver.tables import load_tables

_CASE = DEMO / "region-basic"


def load(session: Session, railway: Railway) -> None:
    values = read_values(load_tables(_CASE)["rules"], depots_of(railway))
    for version, reason in (
        (for_depots(values, ()), "Synthetic rules for the demo"),
        (values, "Depot A has times of its own"),
        (values | {"min_home_rest": "660"}, "Eleven hours of rest at home"),
    ):
        save_version(session, railway.id, version, None, reason)

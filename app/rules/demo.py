"""The synthetic demo's rules, in three versions, so that there is something to compare."""

from pathlib import Path

from sqlalchemy.orm import Session

from app.railways.models import Railway
from app.railways.service import depots_of
from app.rules.reading import read_values
from app.rules.service import save_version
from app.rules.values import for_depots
from solver.tables import load_tables

_CASE = Path(__file__).parents[1] / "demo" / "region-basic"


def load(session: Session, railway: Railway) -> None:
    values = read_values(load_tables(_CASE)["rules"], depots_of(railway))
    for version, reason in (
        (for_depots(values, ()), "Synthetic rules for the demo"),
        (values, "Depot A has times of its own"),
        (values | {"min_home_rest": "660"}, "Eleven hours of rest at home"),
    ):
        save_version(session, railway.id, version, None, reason)

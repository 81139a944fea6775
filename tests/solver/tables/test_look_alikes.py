import pytest

from app.core.resources import DEMO
from solver.registry import get_planner
from solver.tables import parse_files


@pytest.mark.parametrize(
    ("name", "table", "row", "expected"),
    [
        ("pairings", "trains", "999,ALDER,5:00,Birch,8:00,1,", '"ALDER" and "Alder"'),
        ("pairings", "trains", "999,Alder.,5:00,Birch,8:00,1,", '"Alder" and "Alder."'),
        ("locos", "tasks", "Z9,999,south,2026-03-02 09:00,Quarry,2026-03-02 10:00", '"south"'),
    ],
)
def test_a_station_spelt_in_a_second_way_gets_a_warning(name, table, row, expected):
    planner = get_planner(name)
    files = {path.name: path.read_bytes() for path in (DEMO / f"{name}-tiny").glob("*.csv")}

    def warnings():
        case = planner.read_case(parse_files(files.items()))
        said = planner.check(case, planner.solve(case)).warnings
        return [each for each in said if "look alike" in each]

    assert warnings() == []
    files[f"{table}.csv"] += row.encode()
    (warning,) = warnings()
    assert expected in warning

import pytest

from solver.crew.case import Station
from solver.crew.gtfs.depots import depot_names


def names(stations, chosen):
    every = {name: Station(name, name, False, False, False) for name in stations}
    return list(depot_names(every, chosen).values())


def test_words_that_most_stations_share_are_dropped_and_long_names_become_initials():
    towns = (
        "Port Alder",
        "Port Albert",
        "San Martin Junction",
        "Elm",
        "Oakhampstead",
        "125th Street North",
    )
    stations = [f"{town} Coastline Station" for town in towns]
    assert names(stations, stations) == ["Port Alder", "PA", "SMJ", "Elm", "Oakhampstead", "125SN"]


@pytest.mark.parametrize("name", ["C", "ctsf", "びわ野", "Station"])
def test_a_short_id_stays(name):
    assert names([name, "Other"], [name]) == [name]


def test_no_two_depots_share_a_name_nor_take_another_stations():
    stations = ["North Harbour Quay", "New Hill Quarry", "Elm Station", "Elm"]
    assert names(stations, stations[:3]) == ["NHQ", "NHQ-2", "Elm-2"]

import pytest

from app.services.incidents.differences import differences
from solver.crew import Call, Train


def train(stations, start=0, stand=0):
    calls = [Call(name, start + 60 * n, start + 60 * n) for n, name in enumerate(stations)]
    return {"1": Train("1", (Call(stations[0], start - stand, start), *calls[1:]))}


@pytest.mark.parametrize(
    ("new", "change"),
    [
        (train("ABCD", stand=30), "same"),
        (train("ABCD", start=1), "retimed"),
        (train("AB"), "shortened"),
        (train("BCD"), "shortened"),
        (train("ACD"), "rerouted"),
        (train("DCBA"), "rerouted"),
        (train("ABCDE"), "rerouted"),
        ({}, "cancelled"),
    ],
)
def test_what_has_become_of_a_train(new, change):
    assert [row.change for row in differences(train("ABCD"), new)] == [change]

import pytest

from solver.engine.granularity import round_up


@pytest.mark.parametrize(
    ("bound", "grain", "rounded"), [(38.81, 0.1, 38.9), (38.8, 0.1, 38.8), (38.81, 0, 38.81)]
)
def test_a_bound_rises_to_the_next_possible_cost(bound, grain, rounded):
    assert round_up(bound, grain) == pytest.approx(rounded)

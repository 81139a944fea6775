import pytest

from solver.engine.granularity import round_up


@pytest.mark.parametrize(
    ("bound", "granularity", "rounded"), [(38.81, 0.1, 38.9), (38.8, 0.1, 38.8), (38.81, 0, 38.81)]
)
def test_a_bound_rises_to_the_next_possible_cost(bound, granularity, rounded):
    assert round_up(bound, granularity) == pytest.approx(rounded)

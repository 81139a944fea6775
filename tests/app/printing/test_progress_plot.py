import re

from hypothesis import given, settings
from hypothesis import strategies as st

from app.main.worker.messages import Report
from app.main.worker.solver_process import extended
from app.printing.diagrams.progress_plot import plot

VALUE = st.none() | st.floats(-1e9, 1e9)


def history_of(values):
    history = []
    for second, (cost, bound) in enumerate(values):
        history = extended(history, Report("", cost=cost, lower_bound=bound, seconds=second))
    return history


def test_only_changes_are_kept_and_a_long_history_keeps_its_ends():
    assert history_of([(None, None), (9, None), (9, None), (9, 4)]) == [[1, 9, None], [3, 9, 4]]
    long = history_of((5000 - n, None) for n in range(5000))
    assert len(long) < 300
    assert (long[0], long[-1]) == ([0, 5000, None], [4999, 1, None])


def test_a_costly_first_plan_does_not_flatten_the_gap():
    drawn = plot([[1, 8000, None], [2, 100, 90]], 3.5)
    assert 70 <= drawn.costs[0].value <= 90 < 100 <= drawn.costs[-1].value <= 150
    assert drawn.seconds[-1].value == 3.5
    assert drawn.cost.endswith(f"H{drawn.right:.1f}")


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.tuples(VALUE, VALUE), max_size=6))
def test_the_latest_cost_and_bound_are_always_inside_the_frame(values):
    drawn = plot(history_of(values))
    assert (drawn is None) == all(pair == (None, None) for pair in values)
    for path in filter(None, (drawn.cost, drawn.bound) if drawn else ()):
        y, x = map(float, re.search(r"[ V]([-\d.]+)H([\d.]+)$", path).groups())
        assert drawn.top <= y <= drawn.bottom
        assert drawn.left <= x <= drawn.right

import gc
from types import SimpleNamespace

from solver.engine import clock
from solver.engine.showing import Showing
from solver.planner import Stop


def test_a_slow_plan_is_made_seldom_has_time_kept_for_it_and_is_what_a_stop_gives(monkeypatch):
    now, stop = [0.0], Stop(100)
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: now[0]))
    showing = Showing(whole := clock.Clock.start(stop))

    def slowly():
        now[0] += 2
        return "plan"

    assert showing.is_due(watched=False)
    showing.make(slowly)
    assert gc.isenabled()
    assert showing.sparing(whole).left == 95.5
    for now[0], due in ((19, False), (21, True), (97, False)):
        assert (showing.is_due(watched=False), showing.final) == (due, None)
    stop.requested.set()
    assert showing.final == "plan"

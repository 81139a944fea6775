import gc

from solver.engine.clock import Clock


def test_full_collections_are_put_off_only_from_a_stop_until_the_search_returns():
    clock, usual = Clock(), gc.get_threshold()
    with clock.unpaused():
        gc.collect(0)
        assert gc.get_threshold() == usual
        clock.stop.requested.set()
        gc.collect(0)
        assert gc.get_threshold()[2] > 10**6
    assert gc.get_threshold() == usual

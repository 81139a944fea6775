"""Compile every planner's search, on all cores, before the tests start."""

from concurrent.futures import ProcessPoolExecutor

from solver.registry import PLANNERS, get_planner


def warm_up(name):
    get_planner(name).warm_up()


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        list(pool.map(warm_up, PLANNERS))

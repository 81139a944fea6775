import grimp

from solver.registry import PLANNERS


def test_every_module_of_the_engine_has_two_planners_that_import_it():
    graph = grimp.build_graph("solver", cache_dir=None)
    modules = graph.find_descendants("solver.engine")
    users = {
        module: {name.split(".")[1] for name in graph.find_modules_that_directly_import(module)}
        & set(PLANNERS)
        for module in modules
    }
    assert users
    assert {module: planners for module, planners in users.items() if len(planners) < 2} == {}

"""The order of the tests when several processes share them."""

# Each process starts on one of these. So only one at a time waits for heartbeats or keeps a
# browser, and the tests that are left at the end are short enough to share out evenly.
_LONG = (
    ("tests/faults/", "tests/app/main/backups/"),
    ("tests/browser/",),
    (
        "tests/packaging/",
        "tests/releases/test_data.py",
        "tests/app/api/test_schema.py",
        "tests/solver/crew/search/test_solve.py",
    ),
)


def long_ones_first(tests, processes):
    """xdist gives each process an equal run of the list to begin with."""
    groups = [[test for test in tests if test.nodeid.startswith(paths)] for paths in _LONG]
    long = {test for group in groups for test in group}
    short = [test for test in tests if test not in long]
    ordered = []
    for number in range(processes):
        end = len(ordered) + (len(tests) - len(ordered)) // (processes - number)
        ordered += [test for group in groups[number::processes] for test in group]
        room = max(0, end - len(ordered))
        ordered, short = ordered + short[:room], short[room:]
    return ordered + short

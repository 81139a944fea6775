"""Slow test data, worked out by whichever pytest process first needs it."""

import fcntl
import pickle
from functools import wraps

# conftest.py adds the one that this run's processes share. Nothing is kept for a later run.
folders = []


def once_a_run(make):
    """For a function of a seed. Each call gives a copy of its own."""

    @wraps(make)
    def shared(seed):
        if not folders:
            return make(seed)
        with (folders[-1] / f"{make.__module__}.{make.__name__}-{seed}").open("a+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            file.seek(0)
            if not (content := file.read()):
                file.write(content := pickle.dumps(make(seed)))
        return pickle.loads(content)

    return shared

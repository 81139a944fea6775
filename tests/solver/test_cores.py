import math
import threading
import weakref
from functools import partial

import numpy as np
import pytest

from solver.cores import available_cores, cores, cpu_quota, limit_cores
from solver.engine.threads import together


def test_one_core_keeps_every_job_on_the_callers_thread():
    try:
        limit_cores(1)
        assert set(together([threading.get_ident] * 500, 8)) == {threading.get_ident()}
        limit_cores(10_000)
        assert cores() == available_cores()
    finally:
        limit_cores(None)
    with pytest.raises(ValueError, match="at least one"):
        limit_cores(0)


@pytest.mark.parametrize(
    ("membership", "files", "quota"),
    [
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        ("0::/a/b", {"a/b/cpu.max": "400000 100000", "a/cpu.max": "150000 100000"}, 1.5),
        ("3:cpu:/docker/x", {"cpu/cpu.cfs_quota_us": "200", "cpu/cpu.cfs_period_us": "100"}, 2),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, math.inf),
    ],
)
def test_a_containers_quota(tmp_path, membership, files, quota):
    for name, text in {"cgroup": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cpu_quota(tmp_path / "cgroup", tmp_path) == quota


def test_a_nested_call_keeps_none_of_its_jobs_while_the_pool_is_busy(monkeypatch):
    monkeypatch.setattr("solver.engine.threads.cores", lambda: 2)
    both, caller = threading.Barrier(2, timeout=10), threading.get_ident()

    def job():
        both.wait()
        array = np.zeros(3)
        link = weakref.ref(array)
        together([partial(len, array)] * 2, 2)
        del array
        kept = threading.get_ident() == caller and link() is not None
        both.wait()
        return kept

    assert together([job, job], 2) == [False, False]

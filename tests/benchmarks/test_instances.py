from dataclasses import replace

import pytest

from benchmarks.instances import BaseArc, Link, judge, read_beasley, read_optima, read_van_rossum
from benchmarks.listing import all_duties
from benchmarks.small_instances import legal_duties, partitioning


@pytest.fixture
def beasley(tmp_path):
    (tmp_path / "csp").write_text(" 3 25\n0 5\n10 15\n20 30\n1 2 7\n2 3 4\n\n")
    return read_beasley(tmp_path / "csp", crews=2)


@pytest.fixture
def van_rossum(tmp_path):
    (tmp_path / "tasks").write_text("0 1000 2000 0 1 1000\n1 7000 9000 1 0 2000\n")
    (tmp_path / "arcs").write_text(
        "0 SOURCE 0 0 -1 -1 1000 29800\n1 SINK 1 0 -1 -1 0 0\n2 CONNECTION 0 1 300 4900 7000 7000\n"
    )
    return read_van_rossum(tmp_path / "tasks", tmp_path / "arcs")


def test_beasley_counts_tasks_from_one(beasley):
    assert judge(beasley, [(0, 1), (2,)]) == 7
    assert judge(beasley, [(0,), (1, 2)]) == 4


def test_optima_may_be_infeasible(tmp_path):
    (tmp_path / "optima").write_text("instance,crews,optimum\na,1,infeasible\na,2,4\n")
    assert read_optima(tmp_path / "optima") == [("a", 1, None), ("a", 2, 4)]


@pytest.mark.parametrize(
    ("duties", "fault"),
    [
        ([(0, 1, 2)], "too long"),
        ([(0, 2), (1,)], "does not exist"),
        ([(0, 1), (1, 2)], "task 1 is done 2 times"),
        ([(0,), (1,)], "task 2 is done 0 times"),
        ([(0,), (1,), (2,)], "3 duties instead of 2"),
    ],
)
def test_the_judge_refuses_a_bad_partition(beasley, duties, fault):
    with pytest.raises(ValueError, match=fault):
        judge(beasley, duties)


def test_van_rossum_has_breaks_and_may_cover_twice(van_rossum):
    assert van_rossum.links == {(0, 1): Link(7000, rest=(2300, 4100))}
    assert judge(van_rossum, [(0, 1), (0, 1)]) == 2 * (28_800 + 8000)
    assert judge(replace(van_rossum, stretch=4900), [(0, 1)]) == 28_800 + 8000


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"stretch": 4899}, "no break"),
        ({"stretch": 4900, "links": {(0, 1): Link(1, (5901, 6000))}}, "no break"),
        ({"links": {(0, 1): Link(1)}}, "no break"),
        ({"sinks": {1: BaseArc(1, 0)}}, "one base"),
        ({"sources": {}}, "one base"),
    ],
)
def test_the_judge_refuses_a_bad_duty(van_rossum, change, fault):
    with pytest.raises(ValueError, match=fault):
        judge(replace(van_rossum, **change), [(0, 1)])


@pytest.mark.parametrize("seed", range(3))
def test_the_listing_holds_exactly_the_legal_duties(seed):
    instance = partitioning(seed)
    assert sorted(all_duties(instance)) == sorted(legal_duties(instance).items())

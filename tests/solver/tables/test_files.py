import json
import zipfile

import pytest

from solver.tables import (
    from_json,
    limits,
    load_tables,
    make_table,
    parse_files,
    to_json,
    write_tables,
    zip_tables,
)
from tests.support.cases import TINY, faults_of
from tests.support.files import zip_of

CSV = b"a,b\n1,2\n"


def test_a_zipped_folder_reads_as_the_folder_does(tmp_path):
    files = {f"tiny/{p.relative_to(TINY)}": p.read_bytes() for p in TINY.rglob("*.csv")}
    clutter = {"__MACOSX/tiny/._rules.csv": b"\0\5", "README.txt": b'"a" b', "tiny/map.png": b"\0"}
    (tmp_path / "case.zip").write_bytes(zip_of(files | clutter))
    assert load_tables(tmp_path / "case.zip") == load_tables(TINY)
    assert "legs" not in load_tables(TINY)


def test_table_names_ignore_case_spaces_and_folders():
    assert list(parse_files([("C:\\cases\\Basic Duties.CSV", CSV)])) == ["basic_duties"]


def test_every_unreadable_file_is_named_at_once():
    files = [
        ("a.csv", CSV),
        ("A.tsv", CSV),
        ("b.zip", b"junk"),
        ("c.pdf", b"%PDF"),
        ("d.csv", b"\0"),
    ]
    assert [f.table for f in faults_of(parse_files, files)] == ["A.tsv", "b.zip", "c.pdf", "d.csv"]


def test_missing_and_empty_places(tmp_path):
    assert "does not exist" in str(*faults_of(load_tables, tmp_path / "absent"))
    assert "holds no tables" in str(*faults_of(load_tables, tmp_path))
    assert "holds no tables" in str(*faults_of(parse_files, [("a.zip", zip_of({}))]))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zip_of({"a.csv": CSV})[:-30], "damaged"),
        (zip_of({"a.csv": CSV}, zipfile.ZIP_STORED).replace(b"1,2", b"1,3"), "damaged"),
        (zip_of({"a.csv": CSV}, zipfile.ZIP_BZIP2), "compression"),
        (zip_of({"x/a.csv": CSV, "y/a.csv": CSV}), "second a table"),
        (zip_of({f"{n}.csv": b"" for n in range(1001)}), "more than 1,000 files"),
    ],
    ids=["cut short", "checksum", "bzip2", "twice", "many"],
)
def test_broken_zips(data, cause):
    (fault,) = faults_of(parse_files, [("case.zip", data)])
    assert cause in fault.message


def test_a_zip_is_measured_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", limits.MEGABYTE)
    data = zip_of({"a.csv": b" " * 600_000, "b.csv": b" " * 600_000})
    assert len(data) < 2000
    assert "1 MB, once unpacked" in str(*faults_of(parse_files, [("case.zip", data)]))


def test_one_very_wide_row_cannot_fill_the_memory_with_padding():
    data = b"a" + b"," * 5_000 + b"z\n" + b"1\n" * 100_000
    assert "cells" in str(*faults_of(parse_files, [("a.csv", data)]))


def test_json_is_lossless_and_has_nothing_that_jsonb_refuses():
    tables = parse_files([("駅\0\udcff.csv", "\n\na;b\n\n007;東京\n".encode())])
    text = json.dumps(to_json(tables), ensure_ascii=False)
    assert from_json(json.loads(text.encode())) == tables
    assert "\\u0000" not in text


AWKWARD = {
    "t": make_table(
        "t.csv", ["a", "b"], [["=1+1", 'say "hi", 東京'], ["-0:10", "@x"], ["007", "two\nlines"]]
    )
}


def test_written_tables_read_back_the_same(tmp_path):
    write_tables(AWKWARD, tmp_path / "new")
    assert load_tables(tmp_path / "new") == AWKWARD
    assert [path.name for path in (tmp_path / "new").iterdir()] == ["t.csv"]


def test_a_download_runs_no_formula_and_reads_back_the_same(tmp_path):
    (tmp_path / "t.zip").write_bytes(zip_tables(AWKWARD))
    with zipfile.ZipFile(tmp_path / "t.zip") as archive:
        text = archive.read("t.csv").decode()
    assert text.startswith("\ufeffa,b\n'=1+1,")
    assert "\n-0:10,'@x\n" in text
    assert load_tables(tmp_path / "t.zip") == AWKWARD


def test_a_failed_write_leaves_the_old_files(tmp_path):
    (tmp_path / "t.csv").write_text("old")
    with pytest.raises(FileNotFoundError):
        write_tables(AWKWARD | {"no/such": AWKWARD["t"]}, tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"t.csv": "old"}

"""Any bytes in any form give a case or a list of faults, and never another exception."""

import io
import zipfile
from inspect import cleandoc

from hypothesis import given, settings
from hypothesis import strategies as st

from solver import crew
from solver.crew.reading.case import LAYOUTS
from solver.errors import BadInputError
from solver.tables import clean_tables, from_json, kinds, parse_files, to_json
from solver.tables.reader import Layout
from tests.solver.tables.saving import csv_of, odf_of, tiny_rows, xls_of
from tests.solver.tables.test_grid import CALLS, DOWN, GRIDS, UP
from tests.support.cases import tiny_tables
from tests.support.files import workbook_of, zip_of

NETWORK = tiny_tables(timetable=None)
ENDS = "train,from,dep,to,arr\n1,A,23:00,B,23:50\n1,B,23:55,C,0:20\n2,C,5:00,A,6:00"
FORMS = [
    [line.split(",") for line in cleandoc(text).splitlines()]
    for text in (CALLS, DOWN, UP, ENDS, *GRIDS.values())
]
WORDS = sorted({cell for form in FORMS for row in form for cell in row})
ODD = ["5.1", "0.25", "99:00", "1,234", "²", "٣", "1900-01-01", "2026-03-02 6:15", "#N/A", "time"]
BOOKS = {"xlsx": workbook_of, "xls": xls_of, "ods": odf_of}
BOOKS = {kind: save({"timetable": tiny_rows()["timetable"][:5]}) for kind, save in BOOKS.items()}

cells = st.sampled_from(WORDS) | st.sampled_from(ODD) | st.text(max_size=3)
indices = st.integers(0, 10**6)
answers = st.fixed_dictionaries(
    {},
    optional={
        "times": st.sampled_from(["h.mm", "hmm", "hours", "days"]),
        "small-hours": st.sampled_from(["tonight", "morning"]),
        "direction": st.sampled_from(["either", "down"]),
        "station:Akane": st.sampled_from(["ignore", "B", "Z"]),
        "station:101": st.just("ignore"),
        "column:timetable:working": st.sampled_from(["ignore", "train", "time", "from"]),
    },
)


def seeded(examples):
    return settings(derandomize=True, database=None, deadline=None, max_examples=examples)


def assert_case_or_faults(files, given=None):
    """A case also survives being cleaned and stored."""
    try:
        tables = NETWORK | parse_files(files, given)
        case = crew.read_case(tables)
    except BadInputError as error:
        faults = error.faults
    else:
        assert crew.read_case(from_json(to_json(clean_tables(tables, LAYOUTS)))) == case
        return
    assert faults
    assert all(fault.table and str(fault).encode() for fault in faults)


@st.composite
def edited_forms(draw):
    rows = [list(row) for row in draw(st.sampled_from(FORMS))]
    for edit, y, x, cell in draw(
        st.lists(st.tuples(st.integers(0, 4), indices, indices, cells), max_size=4)
    ):
        row = rows[y % len(rows)]
        if edit == 0 and len(rows) > 1:
            rows.remove(row)
        elif edit == 1:
            rows.insert(x % len(rows), list(row))
        elif edit == 2:
            rows = [[*each[: x % len(row)], cell, *each[x % len(row) + 1 :]] for each in rows]
        else:
            row[x % len(row)] = cell
    return rows


@seeded(250)
@given(
    st.dictionaries(
        st.sampled_from(["timetable", "up", "x"]), edited_forms(), min_size=1, max_size=2
    ),
    answers,
)
def test_any_slip_in_any_form(sheets, given):
    assert_case_or_faults(
        [(f"{n}.csv", csv_of(rows).encode()) for n, rows in sheets.items()], given
    )


@seeded(150)
@given(st.lists(st.lists(cells, max_size=5), max_size=6), answers)
def test_any_cells_in_any_shape(rows, given):
    assert_case_or_faults([("timetable.csv", csv_of(rows).encode())], given)


@seeded(150)
@given(st.binary(), st.sampled_from([None, "utf-16", "cp932", "gbk"]))
def test_any_bytes_in_any_encoding(data, encoding):
    assert_case_or_faults(
        [("timetable.csv", data)], encoding and {"encoding:timetable.csv": encoding}
    )


def overwritten(data, edits):
    for place, new in edits:
        start = place % len(data)
        data = data[:start] + new + data[start + len(new) :]
    return data


@seeded(15)
@given(
    st.sampled_from(list(BOOKS)),
    st.lists(st.tuples(indices, st.binary(min_size=1, max_size=4)), min_size=1, max_size=3),
)
def test_damage_inside_a_workbook(kind, edits):
    data = BOOKS[kind]
    if kind != "xls":
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        sheet = "content.xml" if kind == "ods" else "xl/worksheets/sheet1.xml"
        data = zip_of(parts | {sheet: overwritten(parts[sheet], edits)})
    assert_case_or_faults([(f"a.{kind}", overwritten(data, edits) if kind == "xls" else data)])


PIECES = [
    *"0123456789/-.,: 年月日時分",
    "2026",
    "12",
    "mar",
    "pm",
    "t",
    "r",
    "令和",
    "²",
    "e9",
    "+1",
]
KINDS = [kind for kind in vars(kinds).values() if isinstance(kind, kinds.Kind)]


@seeded(300)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=9).map("".join), max_size=4))
def test_any_text_in_any_kind_of_cell(texts):
    columns = {f"c{n}": kind for n, kind in enumerate(KINDS)}
    rows = [list(columns), *([text] * len(columns) for text in texts)]
    tables = parse_files([("t.csv", csv_of(rows).encode())], {"year": "2026"})
    try:
        table = clean_tables(tables, [Layout("t", tuple(columns), cells=columns)])["t"]
    except BadInputError as error:
        faults = error.faults
    else:
        assert all(all(row) for row in table.rows)
        return
    assert all(len(fault.question.options) > 1 for fault in faults)

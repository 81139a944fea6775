"""Whatever comes in, a case or a list of faults comes out, and never another exception."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import crew
from solver.errors import BadInputError
from solver.tables import parse_files, zip_tables
from solver.tables.writing import csv_files
from tests.support.cases import tiny_plan, tiny_tables
from tests.support.files import workbook_of

TABLES = crew.previous_tables(tiny_plan()) | tiny_tables(
    zones="depot,station\n" + "\n".join(f"Biwano,{station}" for station in "ABCDE"),
    locks="action,duty,depot,train,from\nkeep,4,,,\nassign,1,,9M,B\nforbid,2,,3M,",
    unavailable="duty,depot\n3,",
)
FILES = csv_files(TABLES)
BOOK = workbook_of({name: [table.columns, *table.rows] for name, table in TABLES.items()})
PACKED = {"case.zip": zip_tables(TABLES), "case.xlsx": BOOK}
WORDS = sorted({cell for table in TABLES.values() for row in table.rows for cell in row})
ODD = ["nan", "-1", "1e999", "9" * 5000, "0", "72:00", "-0:10", "²", "٣", "{}", "none", "1,000"]

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)
cells = st.sampled_from(WORDS) | st.sampled_from([*ODD, *crew.RULES]) | st.text(max_size=5)
splices = st.lists(
    st.tuples(st.integers(0, 10**6), st.integers(0, 8), st.binary(max_size=8)), max_size=3
)


def case_or_faults(read):
    try:
        case = read()
    except BadInputError as error:
        faults = error.faults
    else:
        return crew.check(case, crew.Plan(case.previous, ())).figures["trips"] == len(case.trips)
    return bool(faults) and all(fault.table and str(fault).encode() for fault in faults)


def spliced(data, edits):
    for place, length, new in edits:
        start = place % (len(data) + 1)
        data = data[:start] + new + data[start + length :]
    return data


def test_the_starting_point_is_a_case():
    for files in (FILES.items(), *([pair] for pair in PACKED.items())):
        assert len(crew.read_case(parse_files(files)).locks) == 3


@seeded
@given(st.sampled_from([*FILES, *PACKED, "case.xls", "case.ods", ""]), st.binary())
def test_any_bytes(name, data):
    assert case_or_faults(lambda: crew.read_case(parse_files((FILES | {name: data}).items())))


@seeded
@given(st.sampled_from(list(FILES)), splices)
def test_damaged_text(name, edits):
    files = FILES | {name: spliced(FILES[name], edits)}
    assert case_or_faults(lambda: crew.read_case(parse_files(files.items())))


@seeded
@given(st.sampled_from(list(PACKED)), splices)
def test_damaged_archives(name, edits):
    overwrites = [(place, len(new), new) for place, _, new in edits]
    files = [(name, spliced(PACKED[name], overwrites))]
    assert case_or_faults(lambda: crew.read_case(parse_files(files)))


@seeded
@given(st.data(), st.dictionaries(st.sampled_from(list(crew.RULES)), cells, max_size=1))
def test_any_cells(data, overrides):
    tables = dict(TABLES)
    for name in data.draw(st.lists(st.sampled_from(list(TABLES)), max_size=2)):
        rows = [list(row) for row in tables[name].rows]
        row = rows[data.draw(st.integers(0, len(rows) - 1))]
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(cells)
        tables[name] = replace(tables[name], rows=tuple(map(tuple, rows)))
    assert case_or_faults(lambda: crew.read_case(tables, overrides))


@pytest.mark.parametrize("name", TABLES)
def test_a_last_row_with_no_values(name):
    table = TABLES[name]
    blank = replace(table, rows=(*table.rows[:-1], ("",) * len(table.columns)))
    assert case_or_faults(lambda: crew.read_case({**TABLES, name: blank}))

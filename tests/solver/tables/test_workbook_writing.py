import io

from python_calamine import CalamineWorkbook

from solver.tables import make_table, workbook_bytes


def opened(tables, **options):
    return CalamineWorkbook.from_filelike(io.BytesIO(workbook_bytes(tables, **options)))


def test_text_stays_text_and_only_the_named_columns_hold_numbers():
    texts = ["007", "=1+1", "25:10", "http://a.example", "<r>&</r>", "東京", "{=A1}", "_x0041_"]
    table = make_table("t", ["a", "cost"], [[text, "1.5"] for text in texts])
    rows = opened({"t": table}, numbers=["cost"]).get_sheet_by_name("t").to_python()
    assert rows == [["a", "cost"], *([text, 1.5] for text in texts)]


def test_any_name_makes_a_sheet():
    names = ["a/b", "A:B", "x" * 40, "x" * 41, "'", "History"]
    book = opened(dict.fromkeys(names, make_table("t", ["a"], [])))
    assert book.sheet_names == ["a_b", "A_B 2", "x" * 31, "x" * 25 + " 2", "Sheet", "History 2"]

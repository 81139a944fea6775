"""Templates to fill in: a table's headings, or an empty grid."""

from collections.abc import Sequence

from app.models import Railway
from app.services.uploads.flow import Purpose
from solver.tables import Tables, from_json, make_table
from solver.tables.layout import FreeForm

ALL = "all"


def blank_tables(purpose: Purpose, name: str, railway: Railway | None) -> Tables:
    """`name` is a table's, a table's with a form's as in `timetable-grid`, or `all`."""
    tables = {}
    for layout in purpose.layouts:
        if name == layout.name or (name == ALL and not layout.name.startswith("previous_")):
            tables[layout.name] = make_table(layout.name, layout.columns + layout.optional, ())
        for form in layout.forms:
            if (
                name == f"{layout.name}-{form.name}"
                and isinstance(form, FreeForm)
                and form.template
            ):
                tables[layout.name] = form.template(_stations(railway))
    return tables


def _stations(railway: Railway | None) -> Sequence[str]:
    """By the names that people know, unless two stations share one."""
    table = from_json(railway.tables).get("stations") if railway else None
    rows = [dict(zip(table.columns, row, strict=True)) for row in table.rows] if table else []
    ids = [row.get("station", "") for row in rows]
    names = [row.get("name") or row.get("station", "") for row in rows]
    return names if len(set(names)) == len(names) else ids

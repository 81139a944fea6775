"""A roster's tables. Attendance also comes as the month grid that depots keep."""

from dataclasses import replace

from app.core.i18n import N_
from app.services.rosters.grids import date_list, grid_header, read_grid
from solver.crew.reading.knowledge import SKILLS
from solver.tables.kinds import DATE, NAME, NUMBER
from solver.tables.layout import FreeForm, Layout

_PERSON = {
    "employee": (
        *("employee number", "employee no", "employee id", "staff number", "staff no", "number"),
        *(
            "staff id",
            "emp no",
            "crew no",
            "driver no",
            "payroll number",
            "personnel number",
            "no",
            "id",
        ),
        *("社員番号", "職員番号", "従業員番号", "乗務員番号", "氏名コード", "番号"),
    ),
    "name": (
        "full name",
        "employee name",
        "driver",
        "crew member",
        "名前",
        "氏名",
        "乗務員名",
        "乗務員",
    ),
}
_GROUP = {"group": ("組", "交番組", "link")}
ROSTER = Layout(
    "roster",
    ("day", "duty"),
    ("holiday_duty", "group"),
    cells={"day": NUMBER, "duty": NAME, "holiday_duty": NAME, "group": NAME},
    headings={
        "day": ("day of the cycle", "順", "順序", "交番順", "交番日"),
        "duty": ("weekday duty", "平日", "平日行路"),
        "holiday_duty": ("休日", "休日行路", "土休日", "土休日行路"),
        **_GROUP,
    },
    aliases=("rosters", "cycle", "交番", "交番表"),
    about=N_("A row for each day of the cycle: a basic duty, off, spare, or ~ for a second day"),
    key=("group", "day"),
)
CREW_MEMBERS = Layout(
    "crew_members",
    ("employee",),
    ("name", "position", "group"),
    cells={"employee": NAME, "position": NUMBER, "group": NAME},
    headings={**_PERSON, **_GROUP, "position": ("交番位置", "位置")},
    aliases=("members", "employees", "staff", "乗務員", "乗務員名簿", "名簿"),
    about=N_("A row for each crew member, with their day of the cycle on the reference date"),
)
_PEOPLE = replace(CREW_MEMBERS, optional=("name",))
_GRID = FreeForm(
    "month",
    lambda table: bool(grid_header(table, _PEOPLE)[1]),
    lambda sheet, _layout: read_grid(sheet, _PEOPLE),
)
ATTENDANCE = Layout(
    "attendance",
    ("employee", "date", "duty"),
    ("name",),
    cells={"employee": NAME, "date": DATE, "duty": NAME},
    headings={**_PERSON, "duty": ("勤務",)},
    aliases=("attendance table", "勤務表", "勤務指定表"),
    about=N_("A row for each crew member and date, or a month grid with a column for each day"),
    forms=(_GRID,),
    mend=date_list,
    parts=True,
    key=("employee", "date"),
)
MEMBER_SKILLS = Layout(
    "member_skills",
    ("employee", "skill"),
    ("name", "expires"),
    cells={"employee": NAME, "skill": SKILLS, "expires": DATE},
    headings={
        **_PERSON,
        "skill": (
            "skills",
            "qualification",
            "competence",
            "licence",
            "license",
            "資格",
            "乗務資格",
        ),
        "expires": (
            *("expiry", "expiry date", "expires on", "expiration", "expiration date", "until"),
            *("valid until", "valid to", "有効期限", "期限", "満了日"),
        ),
    },
    aliases=("skills", "qualifications", "competences", "資格", "資格一覧", "保有資格"),
    about=N_("A row for each skill of a crew member, with its last date if it expires"),
    key=("employee", "skill"),
    strict=True,
)

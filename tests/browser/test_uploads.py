"""A dispatcher uploads a printed timetable, answers what is asked, and is not asked again."""

import pytest
from playwright.sync_api import expect

from app.models import Phase
from app.services.incidents.lookup import current_timetable
from solver.tables import from_json
from tests.app.pages.railways.world import tiny_world
from tests.browser.checks import assert_accessible
from tests.support.files import workbook_of

pytestmark = pytest.mark.browser

DOWN = [
    ["臨時時刻表"],
    ["列車番号", "", (7, "000"), 103],
    ["Akane", "発", 5.4, 23.3],
    ["Biwano Jn", "着", 6.2, "レ"],
    ["", "発", 6.22, "レ"],
    ["Chidori", "着", 6.55, 0.1],
]
UP = [["列車番号", "", 102], ["Chidori", "発", "0:20"], ["Biwano Jn", "着", "0:50"]]
TAXIS = "出発,to,手段,分\nBiwano,Daimon,タクシー,50"
FILES = [
    {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    for name, content in (
        ("ダイヤ.xlsx", workbook_of({"下り": DOWN, "上り": UP, "連絡先": [["指令", "1234"]]})),
        ("transfers.csv", TAXIS.encode("cp932")),
    )
]


def upload(page, phase):
    page.goto(f"{phase}/timetables/new")
    page.get_by_label("Files").set_input_files(FILES)
    page.get_by_role("button", name="Upload and check").click()


def read_again(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Read again").first.click()


def test_preview_questions_and_remembered_mappings(site, page, new_page):
    with site.sessions.begin() as session:
        world = tiny_world(session)
    phase = site.url + world.phase.path
    upload(page, phase)
    expect(page.get_by_role("button", name="Use these tables")).to_have_count(0)
    assert_accessible(page)
    japanese = new_page(site, width=820, locale="ja")
    japanese.goto(page.url)
    expect(japanese.get_by_role("group", name="「5.4」は何時何分ですか。")).to_be_visible()

    page.get_by_role("radio", name="5:40").check()
    page.get_by_label("Read “Biwano Jn” as").select_option("B")
    page.get_by_label("Column “出発” of transfers.csv").select_option("from")
    read_again(page)
    page.get_by_role("radio", name="Tonight, at 24:20").check()
    read_again(page)
    expect(page.locator("#table-timetable .sample")).to_contain_text("007 B Biwano 6:20 6:22")
    expect(page.locator("#table-transfers .sample")).to_contain_text(
        "B Biwano D Daimon タクシー 50"
    )
    assert_accessible(page)
    page.get_by_role("button", name="Use these tables").click()
    expect(page).to_have_url(phase)
    with site.sessions() as session:
        version = current_timetable(session, session.get(Phase, world.phase.id))
        assert from_json(version.tables)["timetable"].rows[3:] == (
            ("103", "A", "", "23:30"),
            ("103", "C", "24:10", ""),
            ("102", "C", "", "24:20"),
            ("102", "B", "24:50", ""),
        )

    upload(page, phase)
    expect(page.get_by_role("heading", name="1 question")).to_be_visible()
    expect(page.get_by_label("Read “Biwano Jn” as")).to_have_value("B")
    expect(page.locator("#table-transfers .sample")).to_contain_text(
        "B Biwano D Daimon タクシー 50"
    )
    waiting = page.url
    page.get_by_role("link", name="Mappings are remembered").click()
    assert_accessible(page)
    page.get_by_role("button", name="Forget “Biwano Jn”").click()
    expect(page.get_by_role("status")).to_have_text("1 mapping was forgotten.")
    page.goto(waiting)
    expect(page.get_by_role("heading", name="1 unknown name")).to_be_visible()
    page.get_by_role("button", name="Discard").click()
    expect(page).to_have_url(phase)

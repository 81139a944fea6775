"""What every form gets: one effect for a double click, a notice, and an honest failure."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from app.services.audit.log import record
from app.web.access import Reader
from app.web.replies import download, see_other
from app.web.requests import Posted, Transaction
from tests.app.sites import words


@pytest.fixture
def site(own_site):
    return own_site


@pytest.fixture
def notes(site):
    taken = []

    @site.app.post("/notes")
    def add_note(user: Reader, session: Transaction, posted: Posted):
        record(session, user, "Signed in", posted.text("note"))
        if posted.text("note") == "fail":
            raise ZeroDivisionError("private detail")
        taken.append(posted.text("note"))
        return see_other(f"/account?note={len(taken)}", f"Noted {posted.text('note')}")

    return taken


def test_a_double_click_has_one_effect_and_one_answer(site, notes):
    def send(note, content=b"1"):
        form = {"csrf_token": site.csrf_token, "note": note}
        return site.post("/notes", data=form, files={"file": ("a", content)}).headers["location"]

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(send, ["a"] * 4)) == {"/account?note=1"}
    send("a", b"2")
    send("b")
    for _ in range(2):
        site.submit("/account", "/notes", note="from a new page")
    assert notes == ["a", "a", "b", "from a new page", "from a new page"]


def test_a_notice_shows_once_as_text_and_only_to_its_own_session(site, notes):
    site.post("/notes", data={"note": "<b>台風</b>"})
    other = site.as_role("admin")
    other.cookies.set("kouro_notice", site.cookies["kouro_notice"])
    assert "Noted" not in other.get("/account").text
    assert "Noted &lt;b&gt;台風" in site.get("/account").text
    assert "Noted" not in site.get("/account").text


def test_a_failure_stores_nothing_and_shows_no_detail(site, notes, caplog):
    reply = site.post("/notes", data={"note": "fail"})
    assert reply.status_code == 500
    assert "Something went wrong" in words(reply)
    assert "content-security-policy" in reply.headers
    assert "private detail" not in reply.text
    assert "private detail" in caplog.text
    assert "No entry matches" in site.read("/audit")


@pytest.mark.parametrize(
    ("name", "names"),
    [
        ('../A "b"\r\n', "filename=\"a-b.pdf\"; filename*=UTF-8''a-b.pdf"),
        ("台", "filename=\"kouro.pdf\"; filename*=UTF-8''%E5%8F%B0.pdf"),
        ("", "filename=\"kouro.pdf\"; filename*=UTF-8''kouro.pdf"),
    ],
)
def test_a_downloads_name_is_safe(name, names):
    assert download(b"", name, "pdf").headers["content-disposition"] == f"attachment; {names}"


def test_opening_a_forms_action_leads_to_its_page(site):
    assert site.get("/account/tokens").headers["location"] == "/account"
    assert site.get("/sign-out").headers["location"] == "/"

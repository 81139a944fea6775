import re
from dataclasses import replace

import pytest

from tests.app.plans import BEST, finish_run, with_duties
from tests.app.sites import case_files, id_in, site_without_worker, words

MARKUP = "<b>x</b>"


@pytest.mark.parametrize("path", ["/", "/healthz", "/static/kouro.css", "/nowhere"])
def test_every_reply_has_a_strict_content_security_policy(site, path):
    policy = site.get(path).headers["content-security-policy"]
    assert policy.startswith("default-src 'none'")
    assert "unsafe" not in policy


@pytest.mark.parametrize(
    "headers",
    [
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
    ],
)
def test_a_form_from_another_site_changes_nothing(site, headers):
    run = site.start_run(site.add_case())
    assert site.post(f"/runs/{run}/cancel", headers=headers).status_code == 403
    assert "Waiting for a worker" in site.read(f"/runs/{run}")


def test_a_form_from_our_own_page_is_taken(site):
    case = site.add_case()
    for headers in ({"Sec-Fetch-Site": "same-origin"}, {"Origin": site.url}):
        assert site.post(f"/cases/{case}/runs", headers=headers).status_code == 303


def test_only_known_host_names_are_answered(database_url):
    with site_without_worker(database_url, allowed_hosts="one.test, Kouro.test") as site:
        statuses = [
            site.get("/", headers={"Host": host}).status_code
            for host in ("localhost:80", "[::1]:80", "kouro.test", "other.test", "[")
        ]
    assert statuses == [200, 200, 200, 400, 400]


def test_an_upload_over_the_limit_is_refused_with_or_without_a_length(database_url):
    with site_without_worker(database_url, max_upload_mb=1) as site:
        declared = site.upload({"timetable.csv": b"x" * 1_100_000})
        form = {"Content-Type": "application/x-www-form-urlencoded"}
        streamed = site.post(
            "/cases", content=iter([b"a=" + b"x" * 99_999 + b"&"] * 11), headers=form
        )
    assert (declared.status_code, streamed.status_code) == (413, 413)
    assert "The limit is 1 MB" in words(declared)


@pytest.mark.parametrize(
    "path", ["/cases/7", "/runs/0", "/plans/x", "/plans/99999999999999999999/plan.zip"]
)
def test_a_wrong_address_gets_a_page(site, path):
    response = site.get(path)
    assert response.status_code == 404
    assert "There is no such page" in response.text


def test_users_text_stays_text_on_every_page(site):
    name = f'{MARKUP} "台風"\r\n\0'
    files = {
        file: re.sub(rb"Biwano|taxi", MARKUP.encode(), data)
        for file, data in case_files("tiny").items()
    }
    case = id_in(site.upload(files, name))
    run = site.start_run(case)
    duties = [replace(BEST.duties[0], depot=MARKUP)]
    (plan,) = finish_run(site, run, lambda c: with_duties(c, duties, MARKUP, notes=(MARKUP,)))
    pages = [site.get(p) for p in ("/cases", f"/cases/{case}", f"/runs/{run}", f"/plans/{plan}")]
    for page in (*pages, site.post(f"/cases/{case}/runs", data={"seed": MARKUP})):
        assert MARKUP not in page.text
        assert "&lt;b&gt;x" in page.text
    assert site.get(f"/plans/{plan}/plan.zip").headers["content-disposition"] == (
        'attachment; filename="plan-1-b-x-b.zip"; '
        "filename*=UTF-8''plan-1-b-x-b-%E5%8F%B0%E9%A2%A8.zip"
    )


def test_a_stranger_cannot_make_the_server_read_a_large_form(site):
    stranger, large = site.anonymous(), {"note": "x" * 1_100_000}
    assert stranger.post("/sign-in", data=large).status_code == 400
    asked = stranger.post("/users", data=large)
    assert (asked.status_code, len(asked.content) < 10_000) == (401, True)

from concurrent.futures import ThreadPoolExecutor

import pytest
from argon2 import PasswordHasher

from app.services.accounts import passwords, throttle
from app.web.context import CSRF_HEADER, SESSION_COOKIE, csrf_token
from tests.app.pages.accounts.people import add_person, attempt, is_signed_in, run_sql, value_of
from tests.app.sites import PASSWORD, site_without_worker, words


def test_signing_in_leads_back_to_the_page_and_signing_out_ends_the_session(site):
    add_person(site)
    client = site.anonymous()
    form = client.get("/account?tab=1").headers["location"]
    back = value_of(client.get(form), "next")
    planted = client.cookies[SESSION_COOKIE]
    reply = client.submit(form, "/sign-in", name=" ＤＡＹ　desk", password=PASSWORD, next=back)
    assert reply.headers["location"] == "/account?tab=1"
    assert {"HttpOnly", "SameSite=lax"} <= set(reply.headers["set-cookie"].split("; "))
    secret = client.cookies[SESSION_COOKIE]
    assert secret != planted
    assert secret not in str(run_sql(site, "SELECT sign_ins::text FROM sign_ins"))
    assert "Day desk Dispatcher" in client.read("/account")

    client.post("/sign-out")
    client.cookies.set(SESSION_COOKIE, secret)
    assert not is_signed_in(client)


def test_a_wrong_name_a_wrong_password_and_no_password_get_one_answer(site):
    add_person(site)
    tries = [("Nobody", PASSWORD), ("Day desk", PASSWORD + " "), ("admin", ""), ("", "")]
    replies = [attempt(site, *each).reply for each in tries]
    assert {(reply.status_code, words(reply)) for reply in replies} == {(401, words(replies[0]))}
    assert value_of(replies[0], "name") == "Nobody"
    assert PASSWORD not in replies[0].text


@pytest.mark.parametrize("path", ["/sign-in", "/language/ja"])
def test_next_never_leads_to_another_site(site, path):
    for target in ("//other.test", "https://other.test", "/\\other.test", "/\t/other.test", ""):
        assert site.get(path, params={"next": target}).headers["location"] == "/"


def test_a_session_ends_when_idle_and_when_old(site):
    idle, old, busy = (site.as_role("dispatcher") for _ in range(3))
    for client, change in (
        (idle, "last_seen_at = now() - interval '12 h 1 min'"),
        (old, "created_at = now() - interval '7 days 1 min'"),
        (busy, "last_seen_at = now() - interval '11 h', created_at = now() - interval '6 days'"),
    ):
        run_sql(site, f"UPDATE sign_ins SET {change} WHERE user_id = {client.user.id}")
    assert [is_signed_in(client) for client in (idle, old, busy)] == [False, False, True]
    seen = f"SELECT now() - last_seen_at < '1 h' FROM sign_ins WHERE user_id = {busy.user.id}"
    assert run_sql(site, seen) == [True]


def test_a_weaker_hash_is_replaced_by_a_full_argon2id_one(site, monkeypatch):
    add_person(site)
    monkeypatch.undo()
    assert is_signed_in(attempt(site))
    (stored,) = run_sql(site, "SELECT password_hash FROM users WHERE name = 'Day desk'")
    assert stored.startswith("$argon2id$v=19$m=65536,t=3,")
    assert PasswordHasher().verify(stored, PASSWORD)


@pytest.mark.parametrize(
    ("password", "problem"),
    [
        ("tram gravel", "at least 12"),
        ("password1234", "easy to guess"),
        ("qwertyuiop123", "easy to guess"),
        ("a" * 40, "easy to guess"),
        ("nightdispatcher1", "easy to guess"),
        ("tram gravel " * 22, "at most 256"),
    ],
)
def test_weak_passwords_are_refused(password, problem):
    assert problem in passwords.weakness(password, "nightdispatcher")


def test_passwords_of_any_letters_are_taken():
    for password in ("たいふうのよるにでんしゃをまつ", "otter gravel lantern " * 5):
        assert passwords.weakness(password, "Day desk") == ""


def test_guesses_are_counted_across_servers_and_when_they_come_at_once(site, database_url):
    add_person(site)
    with site_without_worker(database_url) as second, ThreadPoolExecutor(8) as pool:
        guesses = pool.map(lambda each: attempt(each, password="wrong"), [site, second] * 4)
        assert sorted(client.reply.status_code for client in guesses) == [401] * 5 + [429] * 3
    right = attempt(site)
    assert "Try again in 15 minutes" in words(right.reply)
    assert not is_signed_in(right)
    assert is_signed_in(attempt(site, address="192.0.2.9"))
    run_sql(site, "UPDATE password_attempts SET created_at = now() - interval '15 min 1 s'")
    assert is_signed_in(attempt(site))


def test_guesses_from_many_addresses_do_not_lock_a_user_out_of_their_desk(site):
    add_person(site)
    attempt(site, address="192.0.2.1").post("/sign-out")
    with site.sessions.begin() as session:
        waits = [throttle.admit(session, "day desk", f"198.51.100.{n}") for n in range(21)]
    assert waits == [0] * 20 + [15]
    assert attempt(site, address="192.0.2.2").reply.status_code == 429
    assert is_signed_in(attempt(site, address="192.0.2.1"))


def test_one_network_cannot_try_a_password_on_every_name(sessions):
    with sessions.begin() as session:
        waits = [throttle.admit(session, f"name {n}", f"2001:db8::{n}") for n in range(51)]
        assert throttle.admit(session, "name 0", "2001:db8:0:1::1") == 0
    assert waits == [0] * 50 + [15]


def test_a_token_without_its_cookie_is_worth_nothing(site):
    add_person(site)
    client = site.anonymous()
    client.headers[CSRF_HEADER] = csrf_token("")
    reply = client.post("/sign-in", data={"name": "Day desk", "password": PASSWORD})
    assert reply.status_code == 403


def test_a_form_sent_after_the_session_ended_is_kept_through_signing_in(site):
    add_person(site, role="admin")
    client = attempt(site)
    run_sql(site, "UPDATE sign_ins SET ended = true")
    typed = {"name": '夜 "desk" <b>', "role": "dispatcher"}
    asked = client.post("/users", data=typed)
    assert asked.status_code == 401

    held = value_of(asked, "held")
    mistyped = client.submit("/sign-in", name="Day desk", password="wrong", held=held)
    assert value_of(mistyped, "held") == held
    again = client.submit("/sign-in", name="Day desk", password=PASSWORD, held=held)
    assert 'action="/users"' in again.text
    assert {name: value_of(again, name) for name in typed} == typed
    assert run_sql(site, "SELECT count(*) FROM users") == [2]


def test_a_password_is_never_held_and_htmx_is_sent_to_sign_in(site):
    client = site.anonymous()
    assert PASSWORD not in client.post("/account/password", data={"password": PASSWORD}).text
    polled = client.get("/account", headers={"HX-Request": "true", "Referer": site.url + "/runs/1"})
    assert polled.headers["hx-redirect"] == "/sign-in?next=%2Fruns%2F1"


def test_cookies_are_secure_behind_a_tls_proxy(database_url):
    def first_reply(headers, **settings):
        with site_without_worker(database_url, **settings) as site:
            reply = site.anonymous().get("/sign-in", headers=headers)
        cookie = reply.headers["set-cookie"]
        strict = "strict-transport-security" in reply.headers
        return {cookie.startswith("__Host-"), "; Secure" in cookie, strict}

    forwarded = {"X-Forwarded-Proto": "https"}
    assert first_reply(forwarded) == {True}
    assert first_reply({"Host": "kouro.test"}, public_url="https://kouro.test/") == {True}
    assert first_reply(forwarded, trusted_proxies="192.0.2.1") == {False}


def a_disabled_demo_account_stays_disabled(admin):
    def disable(role):
        (person,) = run_sql(admin, f"SELECT id FROM users WHERE name = 'Demo {role}'")
        form = {"name": f"Demo {role}", "role": role, "edit_version": 0}
        return admin.post(f"/users/{person}", data=form)

    assert "only admin who can sign in" in words(disable("admin"))
    assert disable("dispatcher").status_code == 303
    refused = admin.anonymous().submit("/sign-in", "/sign-in/demo", role="dispatcher")
    assert (refused.status_code, "Demo dispatcher is disabled" in words(refused)) == (401, True)
    assert run_sql(admin, "SELECT name FROM users WHERE NOT active") == ["Demo dispatcher"]
    log = admin.read("/audit")
    assert "Failed to sign in Demo dispatcher" in log
    assert "Added a user Demo dispatcher (dispatcher)" in log


def test_demo_accounts_work_only_under_the_flag_and_on_this_machine(site, database_url):
    with site_without_worker(database_url, demo=True) as demo:
        for role in ("practitioner", "dispatcher", "admin"):
            client = demo.anonymous()
            client.submit("/sign-in", "/sign-in/demo", role=role)
            assert f"Demo {role} {role.title()}" in client.read("/account")
        form = {"token_name": "x", "days": "30"}
        made = client.post("/account/tokens", data=form, follow_redirects=True)
        bearer = {"Authorization": f"Bearer {value_of(made, 'secret')}"}
        assert client.get("/api/v1/railways", headers=bearer).status_code == 200
        a_disabled_demo_account_stays_disabled(client)
        for headers in ({"X-Forwarded-For": "192.0.2.1"}, {"Host": "192.0.2.2"}, {"Via": "1.1 a"}):
            assert "Try the demo" not in demo.anonymous().get("/sign-in", headers=headers).text
            for path in ("/sign-in/demo", "/users"):
                reply = client.post(path, data={"role": "admin"}, headers=headers)
                assert reply.status_code == (401 if path == "/users" else 404)

    plain = site.anonymous()
    plain.cookies.update(client.cookies)
    assert not is_signed_in(plain)
    assert plain.get("/api/v1/railways", headers=bearer).status_code == 401
    assert plain.submit("/sign-in", "/sign-in/demo", role="admin").status_code == 404
    assert attempt(site, "Demo admin", "").reply.status_code == 401
    (demo_admin,) = run_sql(site, "SELECT id FROM users WHERE name = 'Demo admin'")
    assert site.post(f"/users/{demo_admin}/link").status_code == 409

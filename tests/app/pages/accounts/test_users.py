import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.models import Role, User
from app.services.accounts import links, sign_ins, users
from app.services.accounts.hashing import digest
from app.web.context import SESSION_COOKIE
from tests.app.pages.accounts.people import (
    OTHER_PASSWORD,
    add_person,
    attempt,
    is_signed_in,
    run_sql,
    value_of,
)
from tests.app.pages.railways.world import tiny_world
from tests.app.sites import PASSWORD, eventually, id_in, words


def choose_password(client, link, password=PASSWORD, **fields):
    return client.submit(link, **({"password": password, "password_again": password} | fields))


def made_link(site, user_id):
    return value_of(site.post(f"/users/{user_id}/link", follow_redirects=True), "secret")


def save(site, user, **changes):
    version = value_of(site.get(f"/users/{user.id}"), "edit_version")
    form = {"name": user.name, "role": user.role, "active": "yes", "edit_version": version}
    return site.post(f"/users/{user.id}", data=form | changes)


def test_the_set_up_link_makes_one_admin_once(site):
    with site.sessions.begin() as session:
        link, spare = links.set_up_path(session), links.set_up_path(session)
    client = site.anonymous()
    assert "easy to guess" in words(choose_password(client, link, "password1234", name="Chief"))
    differing = choose_password(client, link, name="Chief", password_again="other")
    assert "The two passwords differ" in words(differing)
    assert value_of(differing, "name") == "Chief"

    assert choose_password(client, link, name="Chief").status_code == 303
    assert "Chief Admin" in client.read("/users")
    for used in (link, spare):
        assert client.post(used, data={"name": "Second"}).status_code == 404
    with site.sessions.begin() as session:
        assert links.set_up_path(session) is None


def test_a_set_up_link_dies_when_an_admin_is_made_another_way(site):
    with site.sessions.begin() as session:
        link = links.set_up_path(session)
    add_person(site, role="admin")
    assert site.get(link).status_code == 404


def test_an_admin_adds_a_practitioner_who_chooses_their_own_password(site):
    with site.sessions.begin() as session:
        railway = tiny_world(session).railway.id
    form = {"name": "<b>琵琶野</b>", "role": "practitioner", "other_depots": "Far\r\n\r\nFar"}
    person = id_in(site.post("/users", data=form | {"depot": f"{railway}:Biwano"}))
    for path in ("/users", f"/users/{person}", "/audit"):
        assert "&lt;b&gt;琵琶野" in site.get(path).text
        assert "<b>" not in site.get(path).text
    first, link = (made_link(site, person) for _ in range(2))
    assert site.get(first).status_code == 404

    client = site.anonymous()
    choose_password(client, link, OTHER_PASSWORD, name="Another name")
    assert "You review for: Biwano and Far." in client.read("/account")
    assert client.get(link).status_code == 404
    assert is_signed_in(attempt(site, form["name"], OTHER_PASSWORD))
    with site.sessions() as session:
        asked = [(railway, "Biwano"), (None, "Biwano"), (None, "Far")]
        asked += [(railway, "Far"), (railway + 1, "Biwano"), (None, "Other")]
        user = session.get(User, person)
        assert [user.may_review(*each) for each in asked] == [True] * 3 + [False] * 3


def test_a_password_link_runs_out_and_using_one_ends_the_old_sessions(site):
    person = add_person(site)
    before = attempt(site)
    link = made_link(site, person.id)
    run_sql(site, "UPDATE one_time_links SET expires_at = expires_at - interval '24 h 1 s'")
    assert "has run out" in words(site.get(link))
    link = made_link(site, person.id)
    choose_password(site.anonymous(), link, OTHER_PASSWORD)
    assert not is_signed_in(before)
    assert not is_signed_in(attempt(site))
    assert site.post(f"/users/{site.user.id}/link").status_code == 409


def test_a_refused_user_comes_back_as_typed(site):
    for changes, problem in (
        ({"name": "ＡＤＭＩＮ"}, "Someone is already called"),
        ({"name": "　"}, "Give a name"),
        ({"name": "x" * 81}, "at most 80"),
        ({"name": "ad\u202emin"}, "cannot be shown"),
        ({"role": "root"}, "Choose one"),
        ({"depot": "7:Biwano"}, "Choose one"),
    ):
        form = {"name": "New", "role": "practitioner", "other_depots": "Far"} | changes
        reply = site.post("/users", data=form)
        assert reply.status_code == 422
        assert problem in words(reply)
        assert "Far</textarea>" in reply.text
    assert run_sql(site, "SELECT count(*) FROM users") == [1]


def test_a_new_role_holds_at_once_and_disabling_shuts_every_door(site):
    person = site.as_role("admin")
    system = person.with_token()
    link = made_link(site, person.user.id)
    save(site, person.user, role="practitioner")
    assert person.get("/users").status_code == 403
    assert system.post("/api/v1/runs/1/stop").status_code == 403

    save(site, person.user, active="")
    save(site, person.user)
    assert not is_signed_in(person)
    assert system.get("/api/v1/railways").status_code == 401
    assert site.get(link).status_code == 404

    save(site, add_person(site), active="")
    assert attempt(site).reply.status_code == 401


@pytest.mark.parametrize("change", [{"role": "dispatcher"}, {"active": ""}])
def test_the_last_admin_who_can_sign_in_stays(site, change):
    chief = add_person(site, role="admin")
    client = attempt(site)
    assert "the only admin who can sign in" in words(save(client, chief, **change))
    add_person(site, "Deputy", "admin")
    assert save(client, chief, **change).status_code == 303


def test_two_admins_cannot_remove_each_other_at_once(site):
    def demote(user):
        with site.sessions.begin() as session:
            users.change(
                session, session.get(User, user.id), user.name, Role.DISPATCHER, active=True
            )

    first, second = add_person(site, "One", "admin"), add_person(site, "Two", "admin")
    with ThreadPoolExecutor(1) as pool, site.sessions.begin() as session:
        users.change(session, session.get(User, first.id), "One", Role.DISPATCHER, active=True)
        other = pool.submit(demote, second)
        waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted"
        eventually(lambda: other.done() or run_sql(site, waiting) == [1])
    assert "only admin" in str(other.exception())


def test_the_second_of_two_people_saving_is_told_and_loses_nothing(site):
    person = site.as_role("dispatcher").user
    second = site.as_role("admin", name="Night admin")
    version = value_of(second.get(f"/users/{person.id}"), "edit_version")
    save(site, person, name="First’s name")

    typed = {"name": "Second’s name", "role": "practitioner", "other_depots": "Far"}
    told = save(second, person, edit_version=version, **typed)
    assert told.status_code == 409
    assert "admin saved this at 20" in words(told)
    assert value_of(told, "name") == typed["name"]
    assert 'value="practitioner" checked' in told.text
    assert "Far</textarea>" in told.text
    assert "First’s name No password yet Dispatcher" in site.read("/users")

    save(second, person, edit_version=value_of(told, "edit_version"), **typed)
    assert "Second’s name No password yet Practitioner Far" in site.read("/users")


def test_changing_ones_password_needs_the_present_one_and_ends_other_sessions(site):
    add_person(site)
    here, elsewhere = attempt(site), attempt(site)
    new = {"password": OTHER_PASSWORD, "password_again": OTHER_PASSWORD}

    def change(present):
        return here.post("/account/password", data={"current_password": present, **new})

    assert "This is not your password" in words(change("wrong"))
    assert change(PASSWORD).status_code == 303
    assert "Your password is changed" in here.read("/account")
    assert not is_signed_in(elsewhere)
    assert not is_signed_in(attempt(site, password=OTHER_PASSWORD.strip()))
    assert is_signed_in(attempt(site, password=OTHER_PASSWORD))
    assert [change("wrong").status_code for _ in range(6)] == [422] * 5 + [429]


def test_users_end_their_own_sessions_and_an_admin_anyones(site):
    person = add_person(site)
    clients = [attempt(site) for _ in range(4)]
    ids = run_sql(site, f"SELECT id FROM sign_ins WHERE user_id = {person.id} ORDER BY id")
    stranger = site.as_role("dispatcher")
    for path in (f"/sessions/{ids[1]}/end", f"/users/{person.id}/sessions/end"):
        assert stranger.post(path).status_code == 404

    assert f"/sessions/{ids[1]}/end" in clients[0].get("/account").text
    clients[0].post(f"/sessions/{ids[1]}/end")
    site.post(f"/sessions/{ids[2]}/end")
    assert list(map(is_signed_in, clients)) == [True, False, False, True]
    clients[0].post(f"/users/{person.id}/sessions/end")
    assert list(map(is_signed_in, clients)) == [True, False, False, False]
    site.post(f"/users/{person.id}/sessions/end")
    assert not is_signed_in(clients[0])


def test_a_token_is_stored_hashed_and_can_run_out_or_be_revoked(site):
    owner = site.as_role("dispatcher")

    def make(name):
        return owner.post(
            "/account/tokens", data={"token_name": name, "days": "30"}, follow_redirects=True
        )

    def status(secret):
        headers = {"Authorization": f"Bearer {secret}"}
        return site.anonymous().get("/api/v1/railways", headers=headers).status_code

    secret, aged = (value_of(make(name), "secret") for name in ("One", "Two"))
    assert [status(secret), status(aged)] == [200, 200]
    assert "already have a token" in words(make("One"))
    assert secret not in owner.get("/account").text
    assert secret[6:] not in str(run_sql(site, "SELECT api_tokens::text FROM api_tokens"))

    run_sql(site, "UPDATE api_tokens SET expires_at = expires_at - '30 d'::interval WHERE id = 2")
    assert site.as_role("dispatcher").post("/tokens/1/revoke").status_code == 404
    assert [status(secret), status(aged)] == [200, 401]
    site.post("/tokens/1/revoke")
    assert status(secret) == 401


def test_the_list_of_users_takes_as_many_queries_for_many_as_for_few(site):
    def count():
        with site.counting_queries() as queries:
            site.read("/users")
            site.read("/audit")
        return len(queries)

    few = count()
    for _ in range(5):
        site.as_role("practitioner", [(None, "Far")]).with_token()
    assert count() == few


@pytest.mark.parametrize(
    ("action", "table", "ageing"),
    [
        ("/account/tokens", "api_tokens", "created_at = created_at"),
        ("/users/2/link", "one_time_links", "expires_at = expires_at"),
    ],
)
def test_a_reload_or_a_double_click_shows_the_same_secret(site, action, table, ageing):
    site.as_role("dispatcher")
    form = {"token_name": "One", "days": "30", "csrf_token": site.csrf_token}
    address = site.post(action, data=form).headers["location"]
    stored = run_sql(site, f"SELECT secret_hash FROM {table}")
    assert site.post(action, data=form).headers["location"] == address
    (secret,) = {value_of(site.get(address), "secret") for _ in range(2)}
    assert run_sql(site, f"SELECT secret_hash FROM {table}") == stored
    assert stored == [digest(secret.rpartition("/")[2])]
    assert run_sql(site, "SELECT count(*) FROM audit_entries") == [1]

    elsewhere = site.anonymous()
    with site.sessions.begin() as session:
        cookie = sign_ins.begin(session, session.get(User, site.user.id))
    elsewhere.cookies.set(SESSION_COOKIE, cookie)
    assert "is no longer shown" in elsewhere.read(address)
    run_sql(site, f"UPDATE {table} SET {ageing} - interval '11 min'")
    assert "is no longer shown" in site.read(address)
    assert secret not in site.get(address).text


def test_the_log_keeps_the_name_that_a_user_had(site):
    desk = site.as_role("dispatcher", name="Day desk")
    desk.post("/railways/new", data={"name": "First"})
    save(site, desk.user, name="Night desk")
    desk.post("/railways/new", data={"name": "Second"})
    who = re.findall(r'audit-who">(.*?)</td>', site.get(f"/audit?who={desk.user.id}").text)
    assert [re.sub("<.*?>", "", cell) for cell in who] == ["Night desk", "Day desk now Night desk"]
    assert "admin Changed a user Day desk → Night desk (dispatcher)" in site.read("/audit")

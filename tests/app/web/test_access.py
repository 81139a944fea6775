"""Every route, asked by every role and by nobody. access/*.txt say what each should answer."""

import re
from contextlib import nullcontext
from pathlib import Path

from fastapi import Response
from fastapi.routing import iter_route_contexts
from starlette.routing import compile_path

from app.core.resources import TEMPLATES
from app.web.access import declared
from app.web.context import CSRF_HEADER
from tests.app.web.undoable import undoable
from tests.app.web.writes import EXEMPT, WRITES, full_world

ADMITTED = {
    "public": {"nobody", "practitioner", "dispatcher", "admin"},
    "reader": {"practitioner", "dispatcher", "admin"},
    "reviewer": {"practitioner", "admin"},
    "dispatcher": {"dispatcher", "admin"},
    "admin": {"admin"},
}
ROLES = ("practitioner", "dispatcher", "admin")


def expected():
    """In an order that leaves signing out to the last."""
    lines = [
        line.split()
        for file in sorted((Path(__file__).parent / "access").glob("*.txt"))
        for line in file.read_text().splitlines()
        if line.strip() and not line.startswith("#")
    ]
    lines.sort(key=lambda line: line[1] == "/sign-out")
    return {(method, path): level for method, path, level in lines}


def routes_of(app):
    return {
        (method, route.path): route
        for route in iter_route_contexts(app.routes)
        for method in route.methods or ["MOUNT"]
    }


def ask(client, method, path):
    """About a thing that does not exist, so that whoever is let in changes next to nothing."""
    return client.request(method, re.sub(r"\{.*?\}", "999999", path))


def outcome(response, path):
    to_sign_in = response.headers.get("location", "").startswith("/sign-in") and path != "/sign-out"
    if (response.status_code == 401 and path != "/sign-in") or to_sign_in:
        return "asked to sign in"
    return {403: "refused", 405: "broken", 500: "broken"}.get(response.status_code, "let in")


def test_no_route_hides_another(site):
    """Routers are included in the order of their modules' names, which nobody chooses."""
    routes = routes_of(site.app)
    for method, path in routes:
        address = re.sub(r"\{.*?\}", "1", path)
        fitting = (p for m, p in routes if m == method and compile_path(p)[0].match(address))
        assert next(fitting) == path


def test_every_route_is_listed_and_names_its_own_level(site):
    routes = routes_of(site.app)
    del routes["MOUNT", "/static"]
    levels = {
        key: "+".join(sorted({a.name if a else "public" for a in declared(route.dependant)}))
        for key, route in routes.items()
    }
    assert levels == expected()


def test_every_route_answers_every_role_as_listed(site):
    browsers = {role: site.as_role(role) for role in ROLES} | {"nobody": site.anonymous()}
    browsers["nobody"].submit("/sign-in", "/sign-in/demo")
    systems = {role: browsers[role].with_token() for role in ROLES} | {"nobody": site.anonymous()}
    wrong = []
    for (method, path), level in expected().items():
        is_api = path.startswith("/api/")
        for who, client in (systems if is_api else browsers).items():
            refusal = "asked to sign in" if who == "nobody" else "refused"
            wanted = "let in" if who in ADMITTED[level] else refusal
            if (got := outcome(ask(client, method, path), path)) != wanted:
                wrong.append(f"{method} {path}: {who} was {got}, not {wanted}")
        # A session opens no route of the API, and a token opens no page.
        stranger = (browsers if is_api else systems)["admin"]
        if level != "public" and path != "/sign-out":
            assert outcome(ask(stranger, method, path), path) == "asked to sign in", path
    assert wrong == []


def test_no_route_takes_a_change_without_the_csrf_token_or_from_a_token_that_only_reads(site):
    reader = site.with_token(read_only=True)
    site.headers[CSRF_HEADER] = site.as_role("admin").csrf_token
    changes = [key for key in routes_of(site.app) if key[0] not in {"GET", "HEAD", "MOUNT"}]
    statuses = {
        (method, path): ask(reader if path.startswith("/api/") else site, method, path).status_code
        for method, path in changes
    }
    assert len(changes) > 10
    assert statuses == dict.fromkeys(changes, 403)


def test_every_form_that_posts_has_the_csrf_field():
    forms = [
        (f"{path.parent.name}/{path.name}", form)
        for path in TEMPLATES.rglob("*.html")
        for form in re.findall(r'<form[^>]*method="post".*?</form>', path.read_text(), re.DOTALL)
    ]
    assert len(forms) > 10
    assert [name for name, form in forms if "csrf_field()" not in form] == []


def test_a_route_that_forgets_its_level_is_for_admins_only(own_site):
    site = own_site
    site.app.get("/forgotten")(lambda: Response("secret"))
    clients = (site.anonymous(), *(site.as_role(role) for role in ROLES))
    assert [client.get("/forgotten").status_code for client in clients] == [303, 403, 403, 200]


def test_every_route_that_writes_has_a_request_that_would_succeed(site):
    """Add one to writes.py, with what it is under."""
    writing = {
        path for method, path in routes_of(site.app) if method not in {"GET", "HEAD", "MOUNT"}
    }
    assert {write.route for write in WRITES} | set(EXEMPT) == writing


def test_no_route_writes_for_a_practitioner_with_no_depot_or_to_what_is_archived(site):
    world, stranger = full_world(site), site.as_role("practitioner")
    admins, strangers = (site, site.with_token()), (stranger, stranger.with_token())
    wrong = []
    with undoable(site) as database:

        def attempt(send, before, client, archived=""):
            with database.undone():
                with database.archived(getattr(world, archived)) if archived else nullcontext():
                    status = send(client).status_code
                return status, sorted({table for table, _ in before ^ database.contents()})

        for write in WRITES:
            is_api = write.route.startswith("/api/")
            with database.undone():
                sent = write.prepare(site, world), database.contents()
                status, changed = attempt(*sent, admins[is_api])
                if status >= 400 or not changed:
                    wrong.append(f"{write} gives an admin {status} and changes {changed}")
                tries = {"a practitioner with no depot": attempt(*sent, strangers[is_api])}
                for name in write.under:
                    tries[f"an archived {name}"] = attempt(*sent, admins[is_api], name)
            wrong += (
                f"{write} with {case} gives {status} and changes {changed}"
                for case, (status, changed) in tries.items()
                if changed or status >= 500
            )
    assert not wrong, "\n".join(wrong)

import html
import re

from sqlalchemy import text

from app.models import Role
from app.services.accounts import users
from tests.app.sites import PASSWORD

OTHER_PASSWORD = " 雨の 日の tram 42 は遅い "


def add_person(site, name="Day desk", role="dispatcher"):
    with site.sessions.begin() as session:
        user = users.add(session, name, Role(role))
        users.set_password(session, user, PASSWORD)
    return user


def attempt(site, name="Day desk", password=PASSWORD, address=None, **fields):
    """A new browser's try at signing in. `address` is as a proxy on this machine reports it."""
    client = site.anonymous()
    if address:
        client.headers["X-Forwarded-For"] = address
    client.reply = client.submit("/sign-in", name=name, password=password, **fields)
    return client


def is_signed_in(client):
    return client.get("/account").status_code == 200


def value_of(response, name):
    return html.unescape(re.search(rf'name="{name}" value="(.*?)"', response.text)[1])


def run_sql(site, statement):
    with site.sessions.begin() as session:
        result = session.execute(text(statement))
        return result.scalars().all() if result.returns_rows else None

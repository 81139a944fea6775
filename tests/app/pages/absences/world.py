"""The synthetic tiny railway, whose five drivers are 02001 to 02005.

| September | 21 | 22 | 23 | 24 | 25 |
| 02001     | off| 2  | 1  | 4  | ~  |
| 02002     | 2  | 1  | 4  | ~  | off|
| 02003     | 1  | 4  | ~  | off| 2  |

The others follow, and every fifth date is alike.
"""

import re
from datetime import datetime

from sqlalchemy import select

from app.models import CrewMember
from app.services.railways import clock
from app.services.rules.store import current_version, save_version, values_of
from tests.app.pages.dates.test_pages import text_of
from tests.app.pages.dates.world import finished, week_world
from tests.app.sites import id_in, words

_RULES = {"max_late_clock_out": "240", "max_early_clock_in": "60"}


def set_clock(monkeypatch, day, hour=10, minute=0):
    moment = datetime.fromisoformat(f"2026-09-{day:02} {hour:02}:{minute:02}")
    monkeypatch.setattr(clock, "local", lambda _railway, _instant: moment)


def sick_world(site, legs=True):
    """The typhoon lasts from the 9th to the 15th. `world.page` is the absences' address."""
    world = week_world(site, legs)
    with site.sessions.begin() as session:
        for member in session.scalars(select(CrewMember)):
            member.number = member.number.replace("10", "0200")
            member.name = f"Synthetic {'ABCDE'[member.position - 1]}"
        rules = values_of(current_version(session, world.railway.id)) | _RULES
        save_version(session, world.railway.id, rules, None, "Synthetic")
    world.members = {key.replace("10", "0200"): own for key, own in world.members.items()}
    world.page = f"{world.railway.path}/absences"
    return world


def report(site, world, numbers, first, last=None, **form):
    days = {"first_day": f"2026-09-{first:02}", "last_day": f"2026-09-{last:02}" if last else ""}
    return site.post(world.page, data={"numbers": numbers, "kind": "sick", **days, **form})


def offered(site, world):
    return re.findall(r'name="stretch" value="(.*?)"', site.get(world.page).text)


def mend(site, world):
    """The address of the plan that the first button gives."""
    reply = site.post(f"{world.page}/mend", data={"stretch": offered(site, world)[0]})
    assert reply.status_code == 303, words(reply)
    return finished(site, id_in(reply))


def renotified(site, plan):
    said = text_of(site.get(f"{plan}/notices.pdf?changed=1").content)
    return sorted(set(re.findall(r"0200\d", said)))

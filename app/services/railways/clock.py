"""The time on a railway's own clocks. Timetables, duties and `now` are all written in it."""

from datetime import UTC, datetime
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from app.core.i18n import _
from app.models import Railway
from app.services.railways.naming import form_fault
from solver.errors import Fault


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def zone_faults(name: str) -> list[Fault]:
    if not name or name in time_zones():
        return []
    return [form_fault(_("Time zone"), _("is not a time zone, such as Asia/Tokyo"), name)]


def local(railway: Railway, instant: datetime) -> datetime:
    zone = ZoneInfo(railway.time_zone) if railway.time_zone else None
    return instant.astimezone(zone).replace(tzinfo=None)


def local_now(railway: Railway) -> datetime:
    return local(railway, datetime.now(UTC))


def server_zone() -> str:
    return datetime.now().astimezone().tzname() or ""

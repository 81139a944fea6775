"""At which depot's disposal a crew member is on each date."""

from collections.abc import Iterable, Mapping
from datetime import date

from app.models import Loan
from app.services.rosters.book import Post
from app.services.rosters.dates import ONE_DAY, dates_between
from app.services.rosters.entries import Entry, Mark


def days_lent(
    home: Post,
    posts: Mapping[int, Post],
    loans: Iterable[Loan],
    entries: Mapping[date, Entry],
    span: tuple[date, date],
) -> dict[date, Post]:
    """A loan says where. Outside one, a cell with another depot's duty lends them for that duty.

    An overnight duty ends where it began, whichever date a loan begins or ends on.
    """
    lent = {
        day: posts[loan.roster_id]
        for loan in loans
        for day in dates_between(max(loan.first_date, span[0]), min(loan.last_date, span[1]))
    }
    for day, entry in sorted(entries.items()):
        if not entry.duty:
            continue
        if day not in lent and (owner := owner_of(entry.duty, day, home, posts.values())):
            lent[day] = owner
        post = lent.get(day, home)
        basic = post.calendar.plan_on(day).duties.get(entry.duty)
        night = entry.mark is Mark.DUTY and basic and basic.kind == "overnight"
        if night and entries.get(day + ONE_DAY, Entry(Mark.SECOND)) == Entry(Mark.SECOND):
            lent[day + ONE_DAY] = post
    return {day: post for day, post in lent.items() if post is not home}


def owner_of(duty: str, day: date, home: Post, posts: Iterable[Post]) -> Post | None:
    """The other depot whose duty this is. Only within one basic plan does a name tell."""
    if duty in home.calendar.names:
        return None
    plan = home.calendar.plan_on(day).id
    sharing = (post for post in posts if post.calendar.plan_on(day).id == plan)
    return next((post for post in sharing if duty in post.calendar.names), None)

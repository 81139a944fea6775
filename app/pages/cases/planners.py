"""The pages of each planner whose run form is its rules."""

from app.pages.locos import views as locos
from app.pages.pairings import views as pairings
from app.pages.shunting import views as shunting

PLANNER_PAGES = {"locos": locos.PAGES, "pairings": pairings.PAGES, "shunting": shunting.PAGES}

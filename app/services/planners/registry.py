"""The planners' profiles by name."""

from app.services.planners.crew import CREW
from app.services.planners.locos import LOCOS
from app.services.planners.pairings import PAIRINGS
from app.services.planners.rosters import ROSTERS
from app.services.planners.shunting import SHUNTING

# Those whose cases are always uploaded whole, and whose run form is a field for each rule.
RULE_PLANNERS = {each.name: each for each in (LOCOS, PAIRINGS, SHUNTING)}
PROFILES = {CREW.name: CREW, **RULE_PLANNERS, ROSTERS.name: ROSTERS}

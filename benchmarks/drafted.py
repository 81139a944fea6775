"""Run by `rosters` on the release's code: the cycle that it drafts from some duties."""

import json
import sys

from app.rosters import cycle  # type: ignore[import-untyped]
from solver.crew import BasicDuty

if __name__ == "__main__":
    job = json.load(sys.stdin)
    duties = [BasicDuty(name, "", *rest) for name, *rest in job["duties"]]
    days = cycle.draft(duties, job["rest"])
    print(json.dumps({"source": cycle.__file__, "days": [day.usual.text for day in days]}))

"""One of van Rossum's instances on the adapter of any release, told as a line of JSON."""

import json
import os
import sys
from pathlib import Path

from benchmarks import adapter
from benchmarks.instances import read_van_rossum

if __name__ == "__main__":
    job = json.load(sys.stdin)
    instance = read_van_rossum(*map(Path, job["files"]))
    adapter.warm_up()
    steps, _ = adapter.solve(instance, job["seed"], job["limit"])
    news = {"source": adapter.__file__, "steps": steps}
    print(json.dumps(news, default=lambda scalar: scalar.item()), flush=True)
    os._exit(0)  # A run of HiGHS that was left behind is not waited for.

"""What the Dockerfile and the compose file say to run."""

import json
import re
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
SERVICES = COMPOSE["services"]
_LINES = (ROOT / "Dockerfile").read_text().replace("\\\n", " ").splitlines()
# The last of each kind, which is the one that counts.
IMAGE = dict(line.split(None, 1) for line in _LINES if re.match("[A-Z]+ ", line))
HEALTH_CHECK = json.loads(IMAGE["HEALTHCHECK"].partition("CMD")[2])


def command_of(service):
    """The arguments after `kouro`."""
    assert json.loads(IMAGE["ENTRYPOINT"]) == ["kouro"]
    return SERVICES[service]["command"]


def environment_of(service, database_url):
    """With nothing set from outside, and the test's database in place of the container."""
    given = SERVICES[service]["environment"]
    filled = {
        name: re.sub(r"\$\{\w+:(?:-(.*)|\?.*)\}", r"\1", text) for name, text in given.items()
    }
    return filled | {"KOURO_DATABASE_URL": database_url}

import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


@pytest.mark.parametrize(
    ("file", "extra"),
    [("requirements.txt", []), ("requirements-dev.txt", PROJECT["optional-dependencies"]["dev"])],
)
def test_the_pins_satisfy_the_project_and_name_no_index(file, extra):
    """If this fails, run scripts/pin."""
    text = (ROOT / file).read_text()
    assert "://" not in text
    pins = dict(re.findall(r"^(\S+)==(\S+)", text, re.MULTILINE))
    for wanted in map(Requirement, PROJECT["dependencies"] + extra):
        assert pins[canonicalize_name(wanted.name)] in wanted.specifier

"""The log: a JSON object for each event, on standard error.

An event's name is its message, and its details are given as `extra`. They must hold no secret, so
an address is logged as its route: a one-time link has its secret in the path.
"""

import json
import logging
import re
from datetime import UTC, datetime

_BUILT_IN = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message"}
# PostgreSQL quotes the row that it refuses, which may be a user's with its password's hash.
_QUOTED_ROW = re.compile(
    r"^DETAIL:.*?(?=^\[SQL: |^The above exception|\Z)", re.MULTILINE | re.DOTALL
)


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "event": record.getMessage(),
        }
        # What a library attaches is not known to be free of secrets.
        if record.name.startswith("app."):
            line |= {key: value for key, value in vars(record).items() if key not in _BUILT_IN}
        if record.exc_info:
            line["error"] = _QUOTED_ROW.sub("", self.formatException(record.exc_info))
        return json.dumps(line, default=str)


def configure_logging() -> None:
    """Kouro's own events, and only the warnings of its libraries."""
    handler = logging.StreamHandler()
    handler.setFormatter(JsonLines())
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.getLogger("app").setLevel(logging.INFO)

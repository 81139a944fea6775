"""What `kouro serve` and `kouro worker` both do first."""

import os
from pathlib import Path

from app.core.logs import configure_logging
from app.core.settings import Settings, read_settings


def prepare(data_dir: Path | None) -> Settings:
    configure_logging()
    settings = read_settings(data_dir)
    # The compiled solver is kept under the home folder, which a service may not have.
    homes = (os.environ.get(name, "") for name in ("XDG_CACHE_HOME", "HOME"))
    if not any(os.access(home, os.W_OK) for home in homes):
        os.environ.setdefault("NUMBA_CACHE_DIR", str(settings.data_dir / "compiled"))
    return settings

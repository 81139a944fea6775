"""Settings, read from KOURO_* environment variables."""

import os
import re
from pathlib import Path

import psutil
from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_core import PydanticCustomError
from pydantic_settings import BaseSettings, SettingsConfigDict

from solver.errors import KouroError

LONGEST_TIME_LIMIT = 24 * 3600


def _default_memory_mb() -> int:
    return psutil.virtual_memory().total // 2**20 * 3 // 4


def _default_data_dir() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share") / "kouro"


class Settings(BaseSettings):
    """docs/operations.md describes each one."""

    model_config = SettingsConfigDict(env_prefix="KOURO_", env_ignore_empty=True)

    database_url: SecretStr | None = None
    data_dir: Path = Field(default_factory=_default_data_dir)
    allowed_hosts: str = ""
    public_url: str = ""
    trusted_proxies: str = "127.0.0.1,::1"
    max_upload_mb: int = Field(default=50, gt=0)
    max_queued_runs: int = Field(default=50, gt=0)
    max_time_limit: int = Field(default=2 * 3600, gt=0, le=LONGEST_TIME_LIMIT)
    run_memory_mb: int = Field(default_factory=_default_memory_mb, gt=0)
    cores: int | None = Field(default=None, gt=0)

    @field_validator("public_url")
    @classmethod
    def _is_an_origin(cls, url: str) -> str:
        if url and not re.fullmatch(r"https?://([\w.-]+|\[[0-9a-fA-F:]+\])(:\d+)?/?", url):
            raise PydanticCustomError("origin", "Give it as https://HOST or https://HOST:PORT")
        return url.removesuffix("/")

    @property
    def max_upload_bytes(self) -> int:
        return self.max_upload_mb * 1024 * 1024


def read_settings(data_dir: Path | None = None) -> Settings:
    """`data_dir`, from the command line, wins over the environment."""
    try:
        settings = Settings()
    except ValidationError as error:
        lines = (f"KOURO_{str(e['loc'][0]).upper()}: {e['msg']}." for e in error.errors())
        raise KouroError("\n".join(lines)) from None
    settings.data_dir = (data_dir or settings.data_dir).expanduser().resolve()
    return settings

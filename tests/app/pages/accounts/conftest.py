import pytest
from argon2 import PasswordHasher, profiles

from app.services.accounts import passwords


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    """For the server in this process only. The product has no setting that weakens the hash."""
    monkeypatch.setattr(passwords, "_hasher", PasswordHasher.from_parameters(profiles.CHEAPEST))
    passwords._decoy.cache_clear()

import pytest


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "my data"


@pytest.fixture
def serve(kouro, folder):
    def start(*more, **settings):
        return kouro("serve", "--port", 0, "--data-dir", folder, *more, env=settings)

    return start

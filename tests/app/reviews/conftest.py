import pytest

from tests.app.reviews.scene import Scene


@pytest.fixture
def scene(site):
    return Scene.on(site)

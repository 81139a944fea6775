import pytest

from tests.app.pages.reviews.scene import Scene


@pytest.fixture
def scene(site):
    return Scene.on(site)

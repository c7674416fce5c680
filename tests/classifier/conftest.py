import pytest

from fwsite.classifier import SHIPPED_MODELS, load, shipped_path


@pytest.fixture(scope="session")
def model():
    return load()


@pytest.fixture(scope="session", params=SHIPPED_MODELS)
def each_model(request):
    return load(shipped_path(request.param))

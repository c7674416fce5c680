import pytest

from fwsite.classifier import ALGORITHMS, load, shipped_path


@pytest.fixture(scope="session")
def model():
    return load()


@pytest.fixture(scope="session", params=ALGORITHMS)
def each_model(request):
    return load(shipped_path(request.param))

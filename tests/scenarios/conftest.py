import pytest

from agrega.analysis.many import batch
from tests.scenarios.support import Here


@pytest.fixture
def here(monkeypatch):
    monkeypatch.setattr(batch, "Processes", Here)

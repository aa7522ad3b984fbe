"""The simulation's store keeps the same contract as the real ones."""

import pytest

from tests.service.test_store import *  # noqa: F403
from tests.support.memory import MemoryStore


@pytest.fixture
def store():
    return MemoryStore()

import pytest

local_only = pytest.mark.parametrize("backend", ["sqlite"], indirect=True)
"""For a test whose outcome cannot depend on the store, such as one of bad input."""

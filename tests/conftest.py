from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

PUBLISHED = Path(__file__).parents[2] / "shared" / "graphs"


@pytest.fixture(scope="session")
def published():
    """The folder of published graphs, which is kept outside the repository."""
    if not PUBLISHED.is_dir():
        pytest.skip("the published graphs are not beside this checkout")
    return PUBLISHED

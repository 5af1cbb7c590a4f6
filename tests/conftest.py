import os
import sys

import pytest
from hypothesis import HealthCheck, settings

# The same cases every run. GRUNT_FUZZ=2000 makes it a long one.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("GRUNT_FUZZ", "40")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRUNT_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def grunt(capsys, monkeypatch):
    """Runs the command in this process, and gives its exit status and what it printed."""
    from grunt_rules.cli import main

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["grunt", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        printed = capsys.readouterr()
        return int(stop.value.code or 0), printed.out + printed.err

    return run

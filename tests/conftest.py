import json
import signal
import sys
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from expander_spec.verified.building import HOW_TO_INSTALL, built_checker, has_lean
from expander_spec.verified.checker import check_certificate
from xprune.app import main

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

# A shell starts a background job with Ctrl-C ignored, and some tests press it.
signal.signal(signal.SIGINT, signal.default_int_handler)

PUBLISHED = Path(__file__).parents[2] / "shared" / "graphs"


@pytest.fixture(scope="session")
def published():
    """The folder of published graphs, which is kept outside the repository."""
    if not PUBLISHED.is_dir():
        pytest.skip("the published graphs are not beside this checkout")
    return PUBLISHED


@pytest.fixture(scope="session")
def lean_program():
    """The Lean checker. The first test that asks builds it, and any other worker waits."""
    if not has_lean():
        pytest.skip(HOW_TO_INSTALL)
    return built_checker()


@pytest.fixture(scope="session")
def lean(lean_program):
    """From a certificate to a `Theorem` or a `Rejection`."""
    return partial(check_certificate, lean_program)


class Ended(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def xprune(monkeypatch, capsys, tmp_path):
    """Runs the program in this process, in a folder of its own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["xprune", *map(str, arguments)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main()
        return Ended(ended.value.code or 0, *capsys.readouterr())

    yield run
    # Engines are cached by name, and in the next test the same name is another file.
    if engines := sys.modules.get("xprune.shared.engines"):
        engines.users_class.cache_clear()
        engines.fingerprint.cache_clear()

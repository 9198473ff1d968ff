"""The cache, with a stand-in for `lake` so that no test here waits for a build."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from expander_spec.errors import InputError
from expander_spec.verified import building
from expander_spec.verified.building import built_checker
from expander_spec.verified.checker import check_certificate

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-in is a shell script")

BUILDS = "mkdir -p .lake/build/bin; sleep 0.1; cp Main.lean .lake/build/bin/checker"


def script(path, commands):
    path.write_text(f"#!/bin/sh\n{commands}\n")
    path.chmod(0o755)
    return path


@pytest.fixture
def lake(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    return lambda commands: script(tmp_path / "lake", commands)


def test_callers_at_once_share_one_build(lake):
    lake(BUILDS)
    notices = []
    with ThreadPoolExecutor(4) as pool:
        (program,) = set(pool.map(built_checker, [notices.append] * 8))
    assert program.is_file() and len(notices) == 1


def test_changed_sources_are_built_again(lake, tmp_path, monkeypatch):
    lake(BUILDS)
    first = built_checker()
    monkeypatch.setattr(building, "SOURCES", shutil.copytree(building.SOURCES, tmp_path / "lean"))
    assert built_checker() == first
    (tmp_path / "lean" / "Verified" / "Definitions.lean").write_text("")
    assert built_checker() != first


def test_a_build_that_fails_leaves_no_checker(lake, tmp_path):
    lake(f"{BUILDS}; echo the proof has a gap; exit 1")
    for _ in range(2):
        with pytest.raises(InputError, match=r"did not build.*build\.log"):
            built_checker()
    assert "gap" in next(tmp_path.rglob("build.log")).read_text()


def test_a_cache_that_cannot_be_made_is_named(lake, tmp_path):
    lake(BUILDS)
    (tmp_path / "cache").write_text("")
    with pytest.raises(InputError, match="XDG_CACHE_HOME"):
        built_checker()


@pytest.mark.parametrize("commands", ["exit 0", "exit 1", "echo {}; exit 137"])
def test_a_checker_that_dies_gives_no_verdict(tmp_path, commands):
    with pytest.raises(InputError, match="no verdict"):
        check_certificate(script(tmp_path / "checker", commands), b"")

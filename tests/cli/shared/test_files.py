import errno
import os

import pytest

from cli.audit import audits
from cli.audit.audits import write_report
from expander_spec.errors import InputError
from xprune.shared.files import REPORT


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def test_checking_creates_and_changes_nothing(tmp_path):
    (tmp_path / "old.html").write_text("old")
    REPORT.check(tmp_path / "old.html")
    REPORT.check(tmp_path / "new.html")
    assert contents(tmp_path) == {"old.html": b"old"}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("missing/page.html", "its folder does not exist"),
        ("graph.txt/page.html", "its folder does not exist"),
        (".", "it is a folder"),
        ("pipe.html", "not a regular file"),
        ("graph.txt", "not an HTML page"),
        ("loop.html", os.strerror(errno.ELOOP)),
        ("x" * 300, os.strerror(errno.ENAMETOOLONG)),
        ("a\0b.html", "null"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_a_bad_path_is_refused_with_its_cause(tmp_path, name, cause):
    (tmp_path / "graph.txt").write_text("0 1\n")
    (tmp_path / "loop.html").symlink_to("loop.html")
    os.mkfifo(tmp_path / "pipe.html")
    before = contents(tmp_path)
    with pytest.raises(InputError, match=cause):
        REPORT.check(tmp_path / name)
    with pytest.raises(InputError, match=cause):
        REPORT.write(tmp_path / name, "page")
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("locked", "cause"), [(".", "folder is not"), ("page.html", "it is not")])
def test_missing_permission_is_refused(tmp_path, monkeypatch, locked, cause):
    # Modes do not bind the superuser, so the system's answer is stood in for.
    (tmp_path / "page.html").touch()
    monkeypatch.setattr(os, "access", lambda path, mode: path != (tmp_path / locked).resolve())
    with pytest.raises(InputError, match=f"{cause} writable"):
        REPORT.check(tmp_path / "page.html")


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(errno.ENOSPC, "disk full"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_page_and_nothing_else(tmp_path, monkeypatch, fault, raised):
    def fail(descriptor):
        raise fault

    (tmp_path / "page.html").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        REPORT.write(tmp_path / "page.html", "new")
    assert contents(tmp_path) == {"page.html": b"old"}


def test_a_link_and_a_mode_survive(tmp_path):
    real, link = tmp_path / "real.html", tmp_path / "link.html"
    real.touch(0o600)
    link.symlink_to(real)
    REPORT.write(link, "new")
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)


def test_a_report_under_any_name_can_be_written_again(tmp_path):
    write_report(tmp_path / "report", audits.small(deletions=[], name="first"))
    write_report(tmp_path / "report", audits.small(deletions=[], name="second"))
    assert b"audit of second" in contents(tmp_path)["report"]


def test_the_command_writes_the_page(xprune, tmp_path):
    done = xprune("audit", "avalanche:50", "--steps", 20, "--report", tmp_path / "page.html")
    assert done.status == 0, done.err
    assert "<title>Inconclusive: audit of avalanche:50</title>" in (
        tmp_path / "page.html"
    ).read_text("utf8")


def test_the_command_refuses_a_bad_path_before_it_audits(xprune, tmp_path):
    done = xprune("audit", "avalanche:50", "--report", tmp_path / "missing" / "page.html")
    assert (done.status, done.out) == (2, "")
    assert done.err.endswith("its folder does not exist\n")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("graph.html", "for something else"),
        ("deletions.html", "for something else"),
        ("link.html", "for something else"),
        ("-", "standard output is for the results"),
    ],
)
def test_the_page_never_replaces_an_input(xprune, tmp_path, name, cause):
    (tmp_path / "graph.html").write_text("1 2\n2 3\n3 1\n")
    (tmp_path / "deletions.html").write_text("1 2\n")
    (tmp_path / "link.html").symlink_to("graph.html")
    before = contents(tmp_path)
    done = xprune("audit", "graph.html", "--deletions", "deletions.html", "--report", name)
    assert done.status == 2 and cause in done.err
    assert contents(tmp_path) == before

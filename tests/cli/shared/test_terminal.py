import io
import json
import sys

import pytest


@pytest.fixture
def redirected(xprune, monkeypatch, tmp_path):
    """Runs the program with its output in a code page, as Windows redirects it."""
    (tmp_path / "Łódź.txt").write_text("Łeba 東京\n東京 Ełk\nEłk Łeba\nEłk Ełk\n", encoding="utf-8")
    (tmp_path / "gone.txt").write_text("Łeba 東京\n", encoding="utf-8")

    def run(encoding, *arguments):
        out, err = (io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for _ in range(2))
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", out)
            patch.setattr(sys, "stderr", err)
            status = xprune(*arguments).status
        return status, *(stream.buffer.getvalue().decode(encoding) for stream in (out, err))

    return run


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
@pytest.mark.parametrize("command", ["info", "audit"])
def test_letters_that_the_output_lacks_are_spelled_out(redirected, encoding, command):
    status, out, err = redirected(encoding, command, "Łódź.txt")
    assert status == 0
    assert r"\u0141" in out
    assert r"\u0141" in err


def test_json_gives_the_labels_back_in_any_code_page(redirected):
    status, out, _ = redirected("cp1252", "prune", "Łódź.txt", "--deletions", "gone.txt")
    assert status == 0
    assert "東京" in str(json.loads(out))


def test_help_is_written_in_any_code_page(redirected):
    status, out, _ = redirected("cp1252", "audit", "--help")
    assert (status, "--encoding" in out) == (0, True)

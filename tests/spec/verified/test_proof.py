"""The proof is whole, and needs every test of the checker."""

import os
import re
import shutil

import pytest

from expander_spec.verified.building import SOURCES, axioms_of, run_lake, source_files
from support.certificates import FALSE_CLAIMS

EVERY_TEST = bool(os.environ.get("WEAKEN_EVERY_TEST"))
"""`make weakened` sets it. One weakening costs a quarter of a build, so the suite takes one."""
SAMPLE = ["cut-edges"]

REQUIRE = re.compile(r"require (\(.*\))(\s+\{ reason := [^}]*)")
CHECKER = {name: (SOURCES / name).read_text() for name in source_files() if "Checker" in name.parts}
TESTS = [(name, found) for name, text in CHECKER.items() for found in REQUIRE.finditer(text)]

DRIVER = """import Verified.Parser
def main (arguments : List String) : IO Unit := do
  if let .ok (certificate, _) := parse (← IO.FS.readFile arguments[0]!) then
    if let .accepted := check certificate then IO.println "accepted"
"""


def guarding(claim):
    """The test that rejects it."""
    words = FALSE_CLAIMS[claim].reason.removesuffix("1").replace("a core vertex", "")
    (test,) = (
        (name, found)
        for name, found in TESTS
        if words in CHECKER[name][found.end(1) :].partition("require")[0]
    )
    return test


def test_the_sources_hold_nothing_that_goes_round_the_kernel_or_the_compiler():
    banned = r"sorry|admit|axiom|native_decide|bv_decide|implemented_by|extern|csimp|unsafe|opaque"
    files = [SOURCES / name for name in source_files() if name.suffix == ".lean"]
    assert len(files) == len(list(SOURCES.rglob("[A-Z]*.lean"))) > 10
    for file in files:
        assert not re.findall(rf"\b({banned}|partial|set_option|macro|elab)\b", file.read_text())


def test_the_theorem_rests_on_leans_own_three_axioms(lean_program):
    assert axioms_of("accepted_is_true") == ["propext", "Classical.choice", "Quot.sound"]


def test_every_test_of_the_checker_has_a_false_claim_of_its_own():
    uses = sum(len(re.findall(r"(?<!def )require \(", text)) for text in CHECKER.values())
    assert len({guarding(claim) for claim in FALSE_CLAIMS}) == len(TESTS) == uses


@pytest.mark.parametrize("claim", FALSE_CLAIMS if EVERY_TEST else SAMPLE)
def test_a_weakened_test_lets_a_false_claim_in_and_breaks_the_proof(lean_program, tmp_path, claim):
    folder = shutil.copytree(lean_program.parent, tmp_path / "lean")
    name, found = guarding(claim)
    text = CHECKER[name]
    (folder / name).write_text(text[: found.start(1)] + "true" + text[found.end(1) :])
    broken = run_lake(folder, "build", "Verified.Theorem")
    assert broken.returncode and re.search(r"error: Verified/Proofs/", broken.stdout), broken.stdout
    assert "error: Verified/Checker/" not in broken.stdout
    if EVERY_TEST:
        (folder / "Driver.lean").write_text(DRIVER)
        (folder / "false.cert").write_bytes(FALSE_CLAIMS[claim].certificate)
        assert not run_lake(folder, "build", "Verified.Parser").returncode
        fooled = run_lake(folder, "env", "lean", "--run", "Driver.lean", "false.cert")
        assert fooled.stdout == "accepted\n"

"""Programs written against a release keep working. There is a file in data/ for each."""

import json
from pathlib import Path

import pytest

from project.released.surface import surface

RELEASES = sorted(Path(__file__).with_name("data").glob("surface-*.json"))
POSITIONAL = "POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"


@pytest.fixture(scope="module")
def now():
    return surface()


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    released = json.loads(request.param.read_text())
    # The one default that has moved: each engine now has constants of its own.
    for row in released["names"]["expander_pruning.Pruner"]:
        if row[0] == "constants" and row[2] == repr("tight"):
            row[2] = repr("default")
    return released


def accepts_every_call(new, old):
    """Old parameters keep their names, places and defaults, and new ones may be left out."""
    if old is None or new is None:
        return old is None
    places = [[row[0] for row in rows if row[1] in POSITIONAL] for rows in (old, new)]
    before, after = ({row[0]: row for row in rows} for rows in (old, new))
    return (
        places[1][: len(places[0])] == places[0]
        and all(name in after and after[name][: len(row)] == row for name, row in before.items())
        and all(len(after[x]) == 3 or "VAR" in after[x][1] for x in after.keys() - before.keys())
    )


def test_every_name_is_there_and_takes_its_arguments(released, now):
    names = now["names"]
    assert len(released["names"]) > 200 and not released["names"].keys() - names.keys()
    assert not [x for x, old in released["names"].items() if not accepts_every_call(names[x], old)]


def test_every_command_takes_its_flags(released, now):
    for command, flags in released["flags"].items():
        assert set(flags) <= set(now["flags"][command]), command


def test_every_answer_keeps_its_status_and_its_keys(released, now):
    for line, old in released["answers"].items():
        new = now["answers"][line]
        assert (new["status"], set(old["keys"]) - set(new["keys"])) == (old["status"], set()), line


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        ("a b=1 c=2", True),
        ("a=0 b=1", True),
        ("a", False),
        ("a b", False),
        ("a b=2", False),
        ("a c=2 b=1", False),
        ("x b=1", False),
        ("a b=1 c", False),
    ],
)
def test_a_breaking_change_of_parameters_is_noticed(new, accepted):
    def rows(text):
        return [[x[0], "POSITIONAL_OR_KEYWORD", *x[2:]] for x in text.split()]

    assert accepts_every_call(rows(new), rows("a b=1")) == accepted

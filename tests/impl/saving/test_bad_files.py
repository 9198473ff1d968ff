"""A file is written whole or not at all, and one that cannot be trusted is refused."""

import gzip
import json
import os
import pickle
from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

from expander_pruning import InputError, Pruner, Sparsifier, decompose, load
from expander_pruning.saving.stored import FORMAT

EDGES = list(combinations("abcde", 2))


@pytest.fixture
def path(tmp_path):
    Pruner(EDGES).save(tmp_path / "stored")
    return tmp_path / "stored"


def test_a_failed_save_leaves_the_file_as_it_was(path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = path.read_bytes()
    for target in path.parent, path.parent / "missing" / "stored":
        with pytest.raises(InputError, match="cannot save to"):
            Sparsifier(EDGES).save(target)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        Sparsifier(EDGES).save(path)
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]


def test_a_missing_cut_or_changed_file_is_refused(path):
    whole, pickled = path.read_bytes(), pickle.dumps(decompose(EDGES, "1/3"))
    changed = [whole[:at] + bytes([whole[at] ^ 4]) + whole[at + 1 :] for at in range(12, 200, 7)]
    cut = [each[:at] for each in (whole, pickled) for at in range(0, len(each), 13)]
    for content in *changed, *cut, b"0 1\n1 2\n":
        path.write_bytes(content)
        with pytest.raises(InputError, match="damaged or cut short"):
            load(path)
    with pytest.raises(InputError, match="No such file"):
        load(path.with_name("missing"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "version 2 of the format"),
        ({"kind": "forest"}, "the kind 'forest'"),
        ({"format": "other"}, "not written by save"),
        ({"pruned": [-1]}, "out of range"),
        ({"pruned": [1, 1]}, "pruned twice"),
        ({"deleted": {"tails": [0, 0], "heads": [1, 1]}}, "already deleted"),
        ({"graph": None}, "damaged"),
    ],
)
def test_a_later_or_inconsistent_document_is_refused(path, change, message):
    path.write_text(json.dumps(json.loads(gzip.decompress(path.read_bytes())) | change))
    with pytest.raises(InputError, match=message):
        load(path)


def test_a_pickle_of_a_later_version_is_refused():
    state = Pruner(EDGES).__getstate__()
    state[FORMAT]["version"] = 2
    with pytest.raises(InputError, match="version 2"):
        Pruner.__new__(Pruner).__setstate__(state)


@pytest.mark.parametrize("protocol", [0, 2, 5])
def test_a_pickle_that_names_another_callable_runs_nothing(path, protocol):
    marker = path.with_name("marker")

    class Call:
        def __init__(self, *call):
            self.call = call

        def __reduce__(self):
            return self.call

    for call in (open, (str(marker), "w")), (os.mkdir, (str(marker),)):
        path.write_bytes(pickle.dumps([Pruner(EDGES), Call(*call)], protocol))
        with pytest.raises(InputError, match="which was not run"):
            load(path)
    path.write_bytes(pickle.dumps(Call(Pruner.save, (Pruner(EDGES), str(marker))), protocol))
    with pytest.raises(InputError):
        load(path)
    assert not marker.exists()


def test_a_pickle_cannot_change_a_class_that_it_may_name(path):
    path.write_bytes(b"cfractions\nFraction\n(N}Vchanged\nK\x01stb.")
    with pytest.raises(InputError):
        load(path)
    assert not hasattr(Fraction, "changed")


def test_a_pickle_of_something_else_is_refused(path):
    for content, message in ([1, 2], "of nothing"), ([Pruner(EDGES), Counter("a")], "'Counter'"):
        path.write_bytes(pickle.dumps(content))
        with pytest.raises(InputError, match=message):
            load(path)


def test_a_users_class_must_be_allowed(path):
    labels = list(map(Path, "abc"))
    path.write_bytes(pickle.dumps(Pruner(combinations(labels, 2))))
    with pytest.raises(InputError, match="allow="):
        load(path)
    assert list(load(path, allow=[type(labels[0])]).labels) == labels

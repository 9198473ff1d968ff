"""The options that say how a file is read, through the commands."""

import zipfile
from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("kite")

CONTACTS = "9,5,1\n1,1,2\n2,2,3\n3,3,1\n"


@pytest.mark.parametrize(
    ("options", "counts"),
    [
        (["--columns", "2,3"], (4, 4)),
        (["--columns", "2,3", "--header"], (3, 3)),
        (["--columns", "2,3", "--no-header", "--bipartite"], (7, 4)),
    ],
)
def test_the_options_say_how_a_table_is_laid_out(xprune, options, counts):
    with zipfile.ZipFile("two.zip", "w") as archive:
        archive.writestr("contacts.csv", CONTACTS)
        archive.writestr("other.csv", "1,2\n")
    ended = xprune("info", "two.zip", "--member", "contacts.csv", "--json", *options)
    assert (ended.json["vertices"], ended.json["edges"]) == counts
    assert "the first edge is between" in ended.err


def test_naming_the_encoding_lets_deletions_find_their_labels(xprune):
    Path("g.csv").write_text("東京,大阪\n大阪,表\n表,東京\n", encoding="gbk")
    Path("gone.txt").write_text("東京 大阪\n", encoding="utf-8")
    guessed = xprune("prune", "g.csv", "--deletions", "gone.txt")
    assert (guessed.status, "name it with --encoding" in guessed.err) == (2, True)
    named = xprune("prune", "g.csv", "--deletions", "gone.txt", "--encoding", "gbk")
    assert named.json["edge"] == ["東京", "大阪"]


@pytest.mark.parametrize("command", ["prune", "audit"])
def test_an_insertion_among_the_deletions_is_bad_input(xprune, command):
    Path("changes.txt").write_text("a b -1 2000\nb c +1 2001\n")
    ended = xprune(command, "kite.txt", "--deletions", "changes.txt")
    assert (ended.status, "line 2: this is an insertion" in ended.err) == (2, True)


def test_a_timed_list_is_replayed_within_its_window(xprune):
    Path("calls.csv").write_text("x,a,b,y\n5,1,2,0\n7,2,3,50\n2,3,2,70\n4,3,4,110\n")
    Path("g.txt").write_text("8 9\n")
    options = "--updates", "calls.csv", "--time", "y", "--window", "1m", "--output", "h.txt"
    assert xprune("sparsify", *options, "--weight", "x").status == 0
    assert sorted(Path("h.txt").read_text().splitlines()) == ["2 3 7.0", "3 4 4.0"]
    assert xprune("sparsify", *options, "--weight", "x", "--unweighted").status == 2
    Path("calls.csv").write_text("a,b,y\n8,9,0\n2,3,50\n3,4,100\n")
    assert xprune("sparsify", "g.txt", *options).status == 0
    assert sorted(Path("h.txt").read_text().splitlines()) == ["2 3 1.0", "3 4 1.0"]

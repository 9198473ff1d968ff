import json
import signal
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random

import networkx
import pytest
from scipy.linalg import eigh

from expander_invariants.sparsifier.checks import CHECKS
from expander_pruning import Sparsifier
from expander_spec.approximation.definitions import cut_weight, energy
from support.dense_graphs import built_and_emptied, dense, edge_lines, update_lines

pytestmark = pytest.mark.usefixtures("kite")

DENSE = dense(40, 0.9)
SAMPLED = "dense.txt", "--samples", 4
CHURNED = *SAMPLED, "--adversary", "churn", "--steps", 20
FIGURES = {"updates", "edges", "sparsifier_edges", "worst_recourse", "worst_work"}
AUDITED = {"verdict", "conclusive", "doubts", "checks", "violation", "stretch", "spectrum"}


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "dense.txt").write_text(edge_lines(DENSE))
    (tmp_path / "stream.txt").write_text("+ a b 2.5\n+ b c\n- b a\n")


def answers(text):
    return [json.loads(line) for line in text.splitlines()]


def written(name):
    rows = map(str.split, Path(name).read_text().splitlines())
    return {(int(u), int(v)): Fraction(weight) for u, v, weight in rows}


def test_a_stream_is_answered_line_by_line(xprune):
    ended = xprune("sparsify", "--updates", "stream.txt", "--changes", "-")
    assert ended.status == 0 and "updates from stream.txt" in ended.err
    assert answers(ended.out) == [
        {"step": 1, "edge": ["a", "b"], "op": "+", "weight": 2.5, "changes": [["a", "b", 2.5]]},
        {"step": 2, "edge": ["b", "c"], "op": "+", "weight": 1, "changes": [["b", "c", 1]]},
        {"step": 3, "edge": ["b", "a"], "op": "-", "changes": [["a", "b", 0]]},
    ]


@pytest.mark.parametrize("audit", [(), ("--audit",)])
def test_the_changes_are_the_librarys_and_add_up_to_the_output(xprune, audit):
    updates = built_and_emptied(dense(24, 0.9))[:300]
    Path("long.txt").write_text(update_lines(updates))
    outputs = "--changes", "c.jsonl", "--output", "h.txt", "--json"
    ended = xprune(
        "sparsify", "--updates", "long.txt", "--samples", 3, "--seed", 5, *outputs, *audit
    )
    sparse, lines = Sparsifier(samples=3, seed=5), answers(Path("c.jsonl").read_text())
    changes = [(sparse.insert if len(each) == 3 else sparse.delete)(*each) for each in updates]
    assert [tuple(map(tuple, line["changes"])) for line in lines] == changes
    summed = {(u, v): weight for each in changes for u, v, weight in each}
    assert {x: float(w) for x, w in written("h.txt").items()} == {
        x: w for x, w in summed.items() if w
    }
    figures = ended.json
    assert (ended.status, figures["updates"], figures["edges"]) == (0, 300, sparse.edge_count)
    assert figures["sparsifier_edges"] == len(sparse.edges) < sparse.edge_count
    assert figures["worst_recourse"] == max(map(len, changes)) and figures["events"]["merge"]
    assert figures.keys() >= FIGURES and figures.keys() & AUDITED == (AUDITED if audit else set())


def test_standard_input_is_answered_before_the_next_line_and_may_be_interrupted(start, tmp_path):
    outputs = "--changes", "-", "--output", "h.txt"
    with start("sparsify", "kite.txt", "--updates", "-", "--audit", *outputs) as running:
        for line, change in ("- c b", ["b", "c", 0]), ("+ z b 3", ["b", "z", 3]):
            print(line, file=running.stdin, flush=True)
            assert json.loads(running.stdout.readline())["changes"] == [change]
        running.send_signal(signal.SIGINT)
        assert running.wait() == 130
        assert "partial, and covers 2 updates" in running.stderr.read()
    assert not (tmp_path / "h.txt").exists()


def test_the_auditor_counts_the_events_that_the_sparsifier_does(xprune):
    Path("long.txt").write_text(update_lines(built_and_emptied(dense(18, 1))))
    run = "sparsify", "--updates", "long.txt", "--samples", 2, "--constants", "tiny", "--json"
    events = xprune(*run, "--audit", "--spectrum", "1/100,10").json["events"]
    own = xprune(*run).json["events"]
    assert events.pop("overrun") <= own.pop("overrun")
    assert events == own and events["spill"] and events["merge"]


def test_a_bad_line_of_standard_input_is_named(start):
    running = start("sparsify", "--updates", "-", "--changes", "-")
    out, err = running.communicate("+ 1 2\n- 1 3\n+ 1 4\n")
    assert (running.returncode, len(answers(out))) == (2, 1)
    assert "standard input: line 2: " in err and "Traceback" not in err


@pytest.mark.parametrize("audit", [(), ("--audit",)])
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("- a c", "no edge"),
        ("- a stranger", "no edge"),
        ("+ b a", "already has"),
        ("+ a a", "loop"),
        ("+ a c 0", "weight"),
        ("+ a c -1", "weight"),
        ("+ a c nan", "weight"),
        ("+ a c inf", "weight"),
        ("+ a c heavy", "weight"),
        ("+ a", "expected an update"),
    ],
)
def test_a_bad_line_ends_the_run_after_those_before_it(xprune, audit, line, cause):
    Path("bad.txt").write_text(f"+ a b 1\n\n+ b c 2\n{line}\n+ c d 1\n")
    ended = xprune(
        "sparsify", "--updates", "bad.txt", "--changes", "-", "--output", "h.txt", *audit
    )
    assert ended.status == 2 and [each["step"] for each in answers(ended.out)] == [1, 2]
    error = ended.err.splitlines()[-1]
    assert error.startswith("error: bad.txt: line 4: ") and cause in error
    assert not Path("h.txt").exists()


def test_steps_stop_a_stream_before_its_bad_line(xprune):
    Path("bad.txt").write_text("+ a b\n+ b c\nnonsense\n")
    assert xprune("sparsify", "--updates", "bad.txt", "--steps", 2, "--json").json["edges"] == 2


@pytest.mark.parametrize("adversary", ["churn", "cut", "adaptive"])
def test_each_adversary_gives_a_conclusive_pass_that_its_seed_repeats(xprune, adversary):
    run = "sparsify", *SAMPLED, "--adversary", adversary, "--steps", 40, "--changes", "-"
    audited = xprune(*run, "--audit", "--strict")
    assert audited.status == 0 and "\npass " in audited.err
    assert audited.out == xprune(*run).out != xprune(*run, "--seed", 1).out
    assert [each["step"] for each in answers(audited.out)] == list(range(1, 41))


def test_the_adaptive_adversary_both_strikes_and_spares(xprune):
    ended = xprune("sparsify", *SAMPLED, "--adversary", "adaptive", "--steps", 40, "--changes", "-")
    in_h = [[*sorted(each["edge"]), 0] in each["changes"] for each in answers(ended.out)]
    assert all(in_h[:20]) and not any(in_h[20:30])


@pytest.mark.parametrize(
    ("arguments", "doubt"),
    [
        (("--updates", "stream.txt"), "H was always G"),
        (("kite.txt", "--adversary", "churn", "--steps", 9), "H was always G"),
        (SAMPLED, "No update was checked"),
        ((*CHURNED, "--max-stretch", 39), "The stretch check"),
        ((*SAMPLED, "--updates", "stream.txt", "--require", "deadline"), "The deadline check"),
    ],
)
def test_a_pass_that_shows_nothing_is_inconclusive(xprune, arguments, doubt):
    run = "sparsify", *arguments, "--audit"
    ended, strict = xprune(*run, "--json"), xprune(*run, "--strict")
    assert (ended.status, ended.json["verdict"], ended.json["conclusive"]) == (0, "pass", False)
    assert strict.status == 3 and f"inconclusive: {doubt}" in strict.out


def test_the_figures_agree_with_networkx(xprune):
    ended = xprune("sparsify", *SAMPLED, "--audit", "--json", "--output", "h.txt").json
    graph, sparse = networkx.Graph(DENSE), networkx.Graph()
    sparse.add_weighted_edges_from((*x, float(w)) for x, w in written("h.txt").items())
    assert ended["stretch"] == max(networkx.shortest_path_length(sparse, *x) for x in DENSE)
    grounded = (networkx.laplacian_matrix(x, range(40)).toarray()[1:, 1:] for x in (sparse, graph))
    assert ended["spectrum"] == pytest.approx(eigh(*grounded)[0][[0, -1]])
    assert list(ended["checks"]) == list(CHECKS)


@pytest.mark.parametrize("side", [0, 1])
def test_a_limit_just_inside_the_spectrum_fails_with_a_vector_that_shows_it(xprune, side):
    run = "sparsify", *SAMPLED, "--audit"
    low, high = xprune(*run, "--json", "--output", "h.txt").json["spectrum"]
    limits = [low * 0.999, high * 1.001]
    assert xprune(*run, "--spectrum", "{},{}".format(*limits)).status == 0
    limits[side] = (low * 1.001, high * 0.999)[side]
    tight = *run, "--spectrum", "{},{}".format(*limits)
    found = xprune(*tight, "--json").json["violation"]
    x = dict(zip(found["witness"]["vertices"], found["witness"]["x"], strict=True))
    ratio = energy(written("h.txt"), x) / energy(dict.fromkeys(DENSE, 1), x)
    assert found["check"] == "spectrum" and ratio == pytest.approx((low, high)[side])
    shown = xprune(*tight)
    assert shown.status == 1 and "step 0 breaks spectrum" in shown.out
    assert max(map(len, shown.out.partition("witness, x: ")[2].split())) < 12


def test_limits_on_cuts_and_stretch_have_witnesses_in_the_users_labels(xprune):
    Path("dense.txt").write_text(edge_lines((u + 100, v + 100) for u, v in DENSE))
    run = "sparsify", *SAMPLED, "--audit", "--json"
    stretch = xprune(*run, "--output", "h.txt").json["stretch"]
    sparse = written("h.txt")
    assert xprune(*run, "--max-stretch", stretch).status == 0
    found = xprune(*run, "--max-stretch", stretch - 0.5).json["violation"]
    hops = networkx.shortest_path_length(networkx.Graph(list(sparse)), *found["witness"]["edge"])
    assert (found["check"], hops) == ("stretch", stretch)
    found = xprune(*run, "--spectrum", "9/10,4").json["violation"]
    cut = found["witness"]
    assert found["check"] == "cuts" and cut["in_H"] < 0.9 * cut["in_G"]
    assert float(cut_weight(sparse, cut["cut"])) == pytest.approx(cut["in_H"])


def test_measurements_come_as_often_as_asked(xprune):
    run = "sparsify", *CHURNED, "--audit", "--json", "--measure-every"
    always, seldom = (xprune(*run, every).json["steps"]["measured"] for every in (1, 8))
    # Four are due. The followed vectors may call for more, when they have moved.
    assert always == 21 and 4 <= seldom <= 8


def test_weights_a_million_apart_pass_and_are_kept_as_lengths(xprune):
    random = Random(0)
    weights = {pair: random.choice([1, 10**6]) for pair in combinations(range(50), 2)}
    Path("heavy.txt").write_text(edge_lines((*pair, w) for pair, w in weights.items()))
    run = "sparsify", "heavy.txt", "--samples", 4, "--adversary", "churn", "--steps", 30
    assert xprune(*run, "--audit", "--strict", "--output", "h.csv").status == 0
    heading, *rows = (line.split(",") for line in Path("h.csv").read_text().splitlines())
    assert heading == ["source", "target", "weight", "length"]
    assert all(float(length) == weights[int(u), int(v)] for u, v, _, length in rows)
    assert {length for _, _, weight, length in rows if weight != length} == {"1.0", "1000000.0"}
    xprune(*run, "--unweighted", "--output", "h.csv")
    assert all(line.endswith(",1.0") for line in Path("h.csv").read_text().splitlines()[1:])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("", "give a GRAPH"),
        ("- --updates -", "cannot both"),
        ("dense.txt --updates stream.txt --adversary cut", "not both"),
        ("dense.txt --adversary random", "churn, cut, adaptive"),
        ("dense.txt --steps 3", "--steps needs"),
        ("dense.txt --engine offline", "no engine"),
        ("dense.txt --constants tight", "default, tiny"),
        ("dense.txt --report r.html", "--report needs --audit"),
        ("dense.txt --strict", "--strict needs --audit"),
        ("dense.txt --max-stretch 3", "--max-stretch needs --audit"),
        ("dense.txt --json --changes -", "one object"),
        ("dense.txt --audit --require expansion", "no check is called"),
        ("dense.txt --audit --max-stretch 1/2", "at least 1"),
        ("dense.txt --audit --max-stretch inf", "a limit is a number"),
        ("dense.txt --audit --spectrum 3", "two numbers"),
        ("dense.txt --audit --spectrum 3,1/5", "LOW <= 1 <= HIGH"),
        ("dense.txt --audit --spectrum 1/0,3", "a limit is a number"),
        ("dense.txt --output dense.txt", "dense.txt"),
        ("--updates stream.txt --changes stream.txt", "stream.txt"),
        ("--updates stream.txt --output nowhere/h.txt", "nowhere"),
        ("--updates stream.txt --columns 1,2", "how to read a GRAPH"),
        ("--updates missing.txt --changes c.jsonl", "missing.txt"),
    ],
)
def test_bad_usage_is_refused_and_writes_nothing(xprune, tmp_path, arguments, words):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    ended = xprune("sparsify", *arguments.split())
    assert ended.status == 2 and words in ended.err
    assert words in ended.json["error"] if "--json" in arguments else not ended.out
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before

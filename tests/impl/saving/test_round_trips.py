"""What is saved, pickled or copied comes back as it was, and goes on as the original does."""

import copy
import pickle
import pickletools
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from random import Random
from uuid import UUID

import networkx as nx
import numpy as np
import pytest

from expander_invariants import audit, audit_sparsifier
from expander_pruning import InputError, Pruner, Sparsifier, avalanche, decompose, load, read_graph
from expander_pruning.pruning.pruner import MACHINES
from expander_pruning.saving.stored import FORMAT
from expander_pruning.saving.values import decoded
from expander_pruning.sparsifier import replay_log
from expander_spec import Graph, tight
from expander_spec.oracle import sparsest_cut
from expander_spec.sparsifier.constants import TINY

HARD = avalanche(20)
EDGES = HARD.graph.table.pairs()
DELETIONS = [*HARD.deletions, *EDGES[-30:]]
CLIQUE = list(combinations(range(12), 2))
LABELS = [
    *(-1, 10**5000, "é\ud800\n", "", b"\xff", 0.5, float("inf"), 2j, True, Fraction(1, 3)),
    *(("type", (2, b"")), (), frozenset({3, "a"}), range(3), Decimal("7.10"), UUID(int=5)),
    *(date(2000, 1, 2), datetime(2000, 1, 2, 3, tzinfo=UTC), time(4), timedelta(1, 2, 3)),
    *(np.int32(11), np.uint64(12), np.float32(13.5), np.float64(14.5), np.str_("s")),
    *(np.bytes_(b"b"), np.datetime64("2001-02-03"), np.False_, np.complex64(3j)),
]


@dataclass(frozen=True)
class Town:
    name: int


class Counting(Pruner):
    __slots__ = ("note",)

    def __init__(self, note, graph):
        self.calls, self.note, self.me = [], note, self
        super().__init__(graph, engine="low-recourse", drain_order=self.first)

    def first(self, pending):
        return pending[0]

    def delete(self, u, v):
        self.calls.append((u, v))
        return super().delete(u, v)


class Reloaded:
    """Stands for an object, and twice swaps it for a stored copy while a job of it is paused."""

    def __init__(self, again):
        self.again, self.left = again, 2

    def of(self, build):
        def built(*arguments):
            self.stored = build(*arguments)
            return self

        return built

    def delete(self, u, v):
        if self.left and is_paused(self.stored):
            self.stored, self.left = self.again(self.stored), self.left - 1
            self.stored.state()
        return self.stored.delete(u, v)

    def __getattr__(self, name):
        return getattr(self.stored, name)


def is_paused(stored):
    """A paused job is a generator, which pickle refuses."""
    try:
        return not pickle.dumps(vars(stored))
    except TypeError:
        return True


@pytest.fixture
def saved(tmp_path):
    def again(stored):
        stored.save(tmp_path / "stored")
        return load(tmp_path / "stored")

    return again


@pytest.fixture(params=["save", "pickle", "pickle and load", "deepcopy"])
def again(request, saved, tmp_path):
    def loaded(stored):
        (tmp_path / "pickle").write_bytes(pickle.dumps(stored))
        return load(tmp_path / "pickle")

    ways = {"save": saved, "pickle and load": loaded, "deepcopy": copy.deepcopy}
    return ways.get(request.param, lambda stored: pickle.loads(pickle.dumps(stored)))


def facts(pruner):
    promises = pruner.guarantee, pruner.budget, pruner.recourse_bound, pruner.volume_bound(5)
    start = list(pruner.labels), pruner.phi, pruner.phi_basis, pruner.phi_proof
    return list(pruner.pruned), pruner.work, pruner.bursts, pruner.exhausted, promises, start


def updates(count, seed=0, size=14):
    """Pairs to delete and triples to insert, starting from `CLIQUE`."""
    random, live = Random(seed), set(CLIQUE)
    for _ in range(count):
        pair = tuple(sorted(random.sample(range(size), 2)))
        live ^= {pair}
        yield (*pair, random.choice([1, 1.5, 1.25, 5])) if pair in live else pair


def update(sparse, request):
    return (sparse.insert if len(request) == 3 else sparse.delete)(*request)


def lengths(sparse):
    pairs = combinations(sparse.labels, 2)
    return {pair: sparse.length(*pair) for pair in pairs if sparse.has_edge(*pair)}


@pytest.mark.parametrize(
    "options",
    [
        *({"engine": engine} for engine in MACHINES),
        {"floor": "phi/30", "patient": False, "degrees": {0: 50}},
        {"constants": lambda *sizes: replace(tight(*sizes), levels=15)},
    ],
    ids=lambda options: options.get("engine") or ",".join(options),
)
def test_a_pruner_goes_on_as_the_original_does(options, saved):
    told = {"deletions": DELETIONS} if options.get("engine") == "offline" else {}
    original = Pruner(EDGES + EDGES[-9:], **options, **told)
    pruner = saved(original)
    for step, pair in enumerate(DELETIONS):
        assert pruner.delete(*pair) == original.delete(*pair)
        if step % 23 == 22:
            pruner = saved(pruner)
        assert facts(pruner) == facts(original)
    assert original.pruned


def test_a_pruner_that_is_stored_within_background_jobs_passes_the_audit(saved):
    """The auditor tells levels apart by identity, and a copy has new ones. So it sees none."""
    hard, reloaded = avalanche(100, 600), Reloaded(saved)
    reloaded.state, case = None, (hard.graph.table.pairs(), "1/12", hard.deletions)
    run, unbroken = audit(reloaded.of(Pruner), *case), audit(Pruner, *case)
    assert run.passed and unbroken.passed and run.pruned and reloaded.left == 0
    assert [x[:2] for x in run.history] == [x[:2] for x in unbroken.history]


def test_a_sparsifier_that_is_stored_within_background_jobs_passes_the_audit(saved):
    reloaded = Reloaded(saved)
    build = reloaded.of(lambda edges: Sparsifier(edges, 2, constants=TINY))
    run = audit_sparsifier(build, CLIQUE, list(updates(30)))
    assert run.passed and run.updates == 30 and reloaded.left == 0


def test_a_replaced_proposer_is_kept(saved):
    original = Pruner(CLIQUE, "1/10", "low-recourse")
    assert original.replace_proposer([(2, 1, 11)])
    original.delete(0, 1)
    pruner = saved(original)
    for pair in CLIQUE[1:9]:
        assert pruner.delete(*pair) == original.delete(*pair)
    assert facts(pruner) == facts(original) and 11 in pruner.pruned


@pytest.mark.parametrize("engine", MACHINES)
@pytest.mark.parametrize("stored", [[], [12], [3], [13, 12, 3]], ids=str)
def test_the_stored_pruned_set_holds_when_a_replay_prunes_another(engine, stored, saved):
    edges = [*CLIQUE, (0, 12), (1, 12), (2, 13), (12, 13), (3, 4), (4, 14)]
    deletions = [(4, 14), (0, 12), *Random(1).sample([*CLIQUE, (3, 4), (1, 12)], 68)]
    deletions = deletions[:3] if engine == "offline" else deletions
    original = Pruner(edges, engine=engine, deletions=deletions if engine == "offline" else None)
    for pair in deletions[:2]:
        original.delete(*pair)
    state = original.__getstate__()
    assert state[FORMAT]["pruned"] == [14]
    state[FORMAT]["pruned"] = stored = [14, *stored] if stored else []
    pruner = Pruner.__new__(Pruner)
    pruner.__setstate__(state)
    assert list(pruner.pruned) == stored and pruner.guarantee == original.guarantee
    assert pruner.state().core is None
    graph, live, twin = Graph.of(edges), Graph.of(edges).copies, saved(pruner)
    for step, pair in enumerate(deletions, 1):
        live[pair] -= 1
        if step <= 2:
            with pytest.raises(InputError, match="already deleted"):
                pruner.delete(*pair)
            continue
        new = pruner.delete(*pair)
        stored = [*stored, *new]
        assert list(pruner.pruned) == stored and len(set(stored)) == len(stored)
        assert twin.delete(*pair) == new
        if step == 5:
            twin = saved(twin)
        if step < 12 or step % 6 == 0:
            degree = {v: d for v, d in graph.degree.items() if v not in stored}
            inside = {e: n for e, n in live.items() if n and not set(e) & set(stored)}
            cut = sparsest_cut(Graph(degree, inside))
            assert cut is None or cut.expansion >= pruner.guarantee
            assert graph.volume(stored) <= pruner.volume_bound(step)


def test_a_sparsifier_goes_on_as_the_original_does_from_within_its_jobs(saved):
    original = Sparsifier(CLIQUE, 1, 5, constants=TINY)
    sparse, paused = saved(original), 0
    for request in updates(60):
        assert update(sparse, request) == update(original, request)
        if paused < 3 and is_paused(sparse):
            sparse, paused = saved(sparse), paused + 1
        assert (dict(sparse.edges), sparse.work) == (dict(original.edges), original.work)
    assert paused == 3 and sparse.events == original.events


def test_a_long_lived_sparsifier_drops_its_log_and_keeps_g_and_h(monkeypatch, saved):
    monkeypatch.setattr(replay_log, "FREE_UPDATES", 20)
    monkeypatch.setattr(replay_log, "UPDATES_PER_EDGE", 0)
    original, requests = Sparsifier(CLIQUE, 2, 5, constants=TINY), list(updates(70))
    for request in requests[:30]:
        update(original, request)
    assert original.__getstate__()[FORMAT]["updates"]["tails"] == []
    sparse = saved(saved(original))
    shown = dict(sparse.edges)
    assert shown == dict(original.edges) and len(sparse.edges) == len(shown)
    assert lengths(sparse) == lengths(original)
    for u, v, weight in update(sparse, requests[30]):
        shown[u, v] = weight
    assert {pair: weight for pair, weight in shown.items() if weight} == dict(sparse.edges)
    # The H that it goes on with is the one that is drawn when none was stored.
    form = decoded(original.__getstate__()[FORMAT])
    drawn = Sparsifier._from_plain_form(form | {"kept": None})
    assert dict(drawn.edges) != dict(original.edges)
    triples = [(*pair, length) for pair, length in lengths(original).items()]
    assert audit_sparsifier(lambda _: drawn, triples, requests[30:]).violation is None
    for request in requests[31:]:
        update(sparse, request)
    assert dict(sparse.edges) == dict(drawn.edges)


def test_a_decomposition_keeps_its_clusters_and_their_proofs(again):
    graph = nx.MultiGraph(nx.ring_of_cliques(3, 25))
    graph.add_edges_from([(0, 1), ("a", "b")])
    graph.add_node("alone")
    for original in decompose(graph, "1/7"), decompose([], "1/2"):
        parts = again(original)
        assert (parts.phi, parts.cut_edges) == (original.phi, original.cut_edges)
        for one, other in zip(parts.clusters, original.clusters, strict=True):
            assert (one, one.phi, one.phi_proof) == (other, other.phi, other.phi_proof)
            assert (one.edges, one.degrees) == (other.edges, other.degrees)


def test_labels_keep_their_types(again):
    edges = list(combinations(LABELS, 2))
    expected = [(type(label), label) for label in LABELS]
    assert [(type(x), x) for x in again(Pruner(edges, "1/4")).labels] == expected
    sparse = again(Sparsifier([("hub", label) for label in LABELS]))
    assert [(type(x), x) for x in sparse.labels[1:]] == expected


def test_the_other_names_of_a_files_vertices_are_kept(saved, tmp_path):
    nodes = "".join(f'node [ id {v} label "n{v}" ]\n' for v in range(4))
    edges = "".join(f"edge [ source {u} target {v} ]\n" for u, v in combinations(range(4), 2))
    (tmp_path / "g.gml").write_text(f"graph [\n{nodes}{edges}]\n")
    graph = read_graph(tmp_path / "g.gml")
    alias, other = list(graph.aliases)[:2]
    saved(Pruner(graph)).delete(alias, other)
    assert saved(Sparsifier(graph)).has_edge(alias, other)


def test_only_a_pickle_carries_code_and_labels_of_other_types(tmp_path):
    pruner, path = Pruner(combinations(map(Town, range(4)), 2)), tmp_path / "stored"
    with pytest.raises(InputError, match=r"Town\(name=0\) is a label of the type Town"):
        pruner.save(path)
    with pytest.raises(InputError, match="is code, which only a pickle"):
        Pruner(CLIQUE, engine="low-recourse", proposer=Pruner).save(path)
    assert not list(tmp_path.iterdir())
    assert list(pickle.loads(pickle.dumps(pruner)).labels) == list(pruner.labels)


def test_a_subclass_keeps_its_own_attributes():
    original = Counting("mine", EDGES)
    for pair in HARD.deletions:
        original.delete(*pair)
    pruner = copy.deepcopy(original)
    assert type(pruner) is Counting and pruner.me is pruner and pruner.note == "mine"
    assert pruner.calls == original.calls and facts(pruner) == facts(original)
    pruner.delete(*EDGES[-1])
    assert len(pruner.calls) == len(original.calls) + 1


def test_a_pickle_names_only_the_public_entry_point():
    pruner, sparse = Pruner([(2, 1), (1, 0)]), Sparsifier(CLIQUE)
    parts = decompose(CLIQUE, "1/3")
    assert pruner.state() and sparse.state() and parts.least_phi and not parts.cut_edges
    content = pickle.dumps([pruner, sparse, parts.clusters], protocol=3)
    names = {name for opcode, name, _ in pickletools.genops(content) if opcode.name == "GLOBAL"}
    assert names == {"expander_pruning restore"}
    *_, (cluster,) = pickle.loads(content)
    assert cluster.degrees == parts.clusters[0].degrees

"""A structure that the framework has never heard of gets a verdict, traces and a search."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import pytest
from hypothesis import strategies as st

from expander_invariants import verify_trace
from expander_invariants.framework.auditor import Auditor
from expander_invariants.framework.check import Check
from expander_invariants.framework.coverage import Covered
from expander_invariants.framework.loop import Session, guarded, run_session
from expander_invariants.framework.search import Budget, Search, Space, chunks
from expander_invariants.framework.traces.codec import Codec, Traced
from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.replay import run_to_replay
from expander_invariants.framework.traces.verifier import verify
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_invariants.framework.verdict import Verdict
from expander_spec.errors import InputError


class Seen(NamedTuple):
    """The structure keeps the greatest number that it was given."""

    update: int
    answer: int


@dataclass
class MaximumRun(Verdict):
    checks: dict = field(default_factory=dict)
    violation: object = None
    partial: bool = False
    required: tuple = ()

    def _doubts(self):
        return (f"{doubt} never ran." for _, doubt in self._untested(["greatest"]))


class Greatest(Check):
    name, statement, explanation = "greatest", "Lemma 1", "No number is above the answer."

    def step(self, seen):
        self.tally.count()
        self.tally.hold(max(self.model.numbers), "<=", seen.answer, "the answer is the greatest")


class Model(Auditor):
    def __init__(self, extra=()):
        self.numbers = []
        super().__init__(MaximumRun(), [Greatest, *extra])

    def follow(self, seen):
        self.advance(seen.update)
        self.numbers.append(seen.update)


class Maximum(Session):
    first = "started"

    def __init__(self, engine):
        self.auditor, self.engine, self.given = Model(), engine, []

    def ask(self, update):
        self.given.append(update)
        return Seen(update, guarded(lambda: self.engine(self.given), None))


def audited(engine, updates, watchers=(), until=lambda: False):
    return run_session(lambda: (Maximum(engine), updates), MaximumRun, watchers, until)


def forgetful(numbers):
    return max(numbers[-3:])


def raising(numbers):
    return 9 // (3 - len(numbers))


class Numbers(Traced, Codec):
    structure, verdict = "maximum", MaximumRun
    read = classmethod(lambda cls, fields: cls())

    def record(self):
        return {}

    def codec(self):
        return self

    def write_first(self, first):
        return {"first": first}

    def read_first(self, fields):
        return fields.text("first")

    def write_update(self, update):
        return {"number": update}

    def read_update(self, fields):
        return fields.integer("number")

    def write_answer(self, seen):
        return {"answer": seen.answer}

    def read_answer(self, update, fields):
        return Seen(update, fields.integer("answer"))

    def auditor(self, first, extra):
        return Model(extra)


@dataclass(frozen=True)
class Case:
    updates: tuple
    family = "lists"

    def cut_to(self, run):
        return Case(self.updates[: run.violation.step])


def without_updates(case):
    for gone in chunks(len(case.updates)):
        yield replace(case, updates=case.updates[: gone.start] + case.updates[gone.stop :])


class Lists(Space):
    reductions = (without_updates,)

    def __init__(self, engine):
        self.engine, self.coverage = engine, Covered()

    def rounds(self, random):
        while True:
            yield "greatest", st.lists(st.integers(0, 99), min_size=9).map(tuple).map(Case)

    def run(self, case, until):
        return audited(self.engine, case.updates, until=until)

    def count(self, case, run):
        self.coverage.merge(Covered(1, len(case.updates), run.checks))
        return True

    def case_of(self, draft, original):
        return draft


def test_a_verdict_is_conclusive_only_if_the_promise_was_tested():
    assert audited(max, [0, 2, 1]).json([])["checks"]["greatest"]["runs"] == 3
    assert audited(max, [0]).conclusive
    assert audited(max, []).doubts == ["The greatest check stands for a promise, but never ran."]


@pytest.mark.parametrize(
    ("engine", "check", "step"), [(forgetful, "greatest", 4), (raising, "engine", 3)]
)
def test_a_trace_shows_the_same_violation_and_gives_its_updates(engine, check, step, tmp_path):
    path, updates = tmp_path / "t.jsonl", [3, 0, 1, 2, 1]
    with writing(path, Numbers()) as writer:
        recorder = Recorder(writer, "mine")
        recorder.finish(run := audited(engine, updates, [recorder]))
    lines = path.read_bytes().splitlines(keepends=True)
    (again,) = verify(TraceReader(lines, Numbers)).runs
    for found in run.violation, again.run.violation:
        assert (found.check, found.step) == (check, step)
    assert again.on_trust == (check == "engine")
    assert run_to_replay(TraceReader(lines, Numbers)).updates == updates[:step]
    with pytest.raises(InputError, match='line 1: "structure" must be pruning'):
        verify_trace(path)


def test_the_search_finds_a_fault_and_shrinks_it():
    found = Search(Lists(forgetful), Budget(600, cases=50)).run()
    assert found.fully_shrunk and len(found.counterexample.case.updates) == 4
    sound = Search(Lists(max), Budget(600, cases=20)).run()
    assert not sound.counterexample and sound.coverage.runs == 20 and sound.coverage.conclusive

"""The auditor and the Lean checker against each other, and both against the oracle."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from expander_invariants.pruning.certifying.certifier import Certifier, Unproved
from expander_invariants.pruning.harness import run_audit
from expander_invariants.strategies import cases
from expander_spec.errors import InputError
from expander_spec.verified.certificate import pruning_certificate
from expander_spec.verified.checker import ProvedRun, Rejection, Step, Theorem
from support.cases import Case, avalanche_case, multigraph
from support.certificates import first_false_step, is_true, written
from xprune.shared.engines import BUILT_IN, EngineChoice, choose

ENGINES = [name for name in BUILT_IN if name != "printed"]
RANDOMS = st.integers(0, 2**32).map(Random)


class Hidden:
    """An engine with its evidence hidden."""

    recourse_bound = None

    def __init__(self, engine, guarantee=None):
        self.delete, self.guarantee = engine.delete, guarantee or engine.guarantee

    def volume_bound(self, deletions):
        return 10**15


def certified(build, table, phi, deletions):
    """The auditor's verdict, and if that is a pass, the certificate."""
    certifier = Certifier()
    run = run_audit(build, table, phi, deletions, extra=certifier.checks)
    if not run.passed or isinstance(evidence := certifier.evidence(run), Unproved):
        return run, None
    return run, pruning_certificate(table, range(table.size), phi, [("it", evidence)]).encode()


def assert_accepted(lean, run, certificate):
    (proved,) = (theorem := lean(certificate)).runs
    assert proved.steps == [*zip(run.deletions, (x.pruned for x in run.history), strict=True)]
    assert proved.expansion >= run.promise.guarantee and proved.recourse == run.worst_recourse
    return theorem


@pytest.mark.parametrize("engine", ENGINES)
def test_what_the_auditor_passes_lean_accepts_and_the_oracle_confirms(lean, engine):
    @settings(max_examples=15)
    @given(cases(most_steps=60), st.sampled_from(["default", "tight", "paper"]))
    def check(case, constants):
        build = choose(engine, "default" if engine == "elastic" else constants)
        run, certificate = certified(build, case.table(), case.phi, case.deletions)
        theorem = assert_accepted(lean, run, certificate)
        assert is_true(theorem) and not theorem.assumes_phi
        assert b"proof cuts\nstep" not in certificate.partition(b"\nrun")[2]

    check()


@pytest.mark.parametrize("engine", ENGINES)
def test_a_large_remainder_is_proved_by_the_engines_own_flows(lean, engine):
    case = avalanche_case(12 if engine == "reference" else 110)
    run, certificate = certified(choose(engine), case.table, case.phi, case.deletions)
    (proved,) = assert_accepted(lean, run, certificate).runs
    assert run.pruned and proved.expansion >= run.least_certified * Fraction(98, 100)
    methods = {x.split()[1] for x in certificate.partition(b"\nrun")[2].split(b"\nproof")[1:] if x}
    assert b"cuts" not in methods and (b"\npending" in certificate) == (run.pending_steps > 0)


def test_a_floor_is_proved_however_little_the_flows_have_to_spare(lean):
    case = multigraph(3)
    run, _ = certified(EngineChoice("worst-case", "tight"), case.table, case.phi, case.deletions)
    assert run.pending_steps

    def build(*given):
        return EngineChoice("worst-case", "tight", floor=str(run.least_certified / 2))(*given)

    assert is_true(assert_accepted(lean, *certified(build, case.table, case.phi, case.deletions)))


def test_flows_beyond_a_machine_word_stay_exact(lean):
    case = multigraph(0)
    heavy = dict(case.table.graph().copies) | {(0, 1): 2**50}
    case = Case.of(heavy, case.deletions)
    run, certificate = certified(choose("low-recourse"), case.table, case.phi, case.deletions)
    assert run.pending_steps and is_true(assert_accepted(lean, run, certificate))


@pytest.mark.parametrize("engine", ["amortised", "worst-case"])
def test_a_black_box_is_proved_by_the_auditors_own_flow(lean, engine):
    case = avalanche_case(110)
    run, certificate = certified(
        lambda *given: Hidden(choose(engine)(*given)), case.table, case.phi, case.deletions
    )
    assert run.pruned and not run.core_proved and b"\nflow" in certificate
    assert_accepted(lean, run, certificate)


class Scripted:
    def __init__(self, guarantee, prunings):
        self.guarantee, self._prunings = guarantee, iter(prunings)

    def delete(self, u, v):
        return next(self._prunings)


def spoil_prunings(prunings, size, random):
    """Drop a pruned vertex, put it off, or prune any vertex besides."""
    prunings, step = [list(each) for each in prunings], random.randrange(len(prunings))
    if (busy := [each for each in prunings if each]) and random.random() < 0.7:
        vertex = random.choice(busy).pop()
        prunings[step] += [vertex] * random.randrange(2)
    else:
        prunings[step].append(random.randrange(size))
    return prunings


def test_on_a_spoilt_run_all_three_give_one_verdict(lean):
    seen = Counter()

    @settings(max_examples=100)
    @given(cases(most_steps=40), RANDOMS, st.sampled_from([1, 2, 4, 8, 50]))
    def check(case, random, divisor):
        table, claimed = case.table(), case.phi / divisor
        engine = choose("amortised")(table, case.phi, None)
        prunings = spoil_prunings([engine.delete(*x) for x in case.deletions], case.size, random)
        steps = list(zip(case.deletions, prunings, strict=True))
        false_at = first_false_step(
            table.degrees.tolist(),
            case.edges,
            ProvedRun("it", claimed, 99, [Step(*x) for x in steps]),
        )
        box = Hidden(Scripted(claimed, prunings))
        run, certificate = certified(lambda *_: box, table, case.phi, case.deletions)
        number = list(case.edges).index
        listed = (" ".join(map(str, ["step", number(pair), *pruned])) for pair, pruned in steps)
        claims = ";".join([f"proof cuts; run it {claimed} 99; proof cuts", *listed])
        answer = lean(written(list(table.rows()), case.phi, claims))
        seen[type(answer)] += 1
        if false_at is None:
            assert run.passed and isinstance(answer, Theorem)
            assert is_true(assert_accepted(lean, run, certificate))
        else:
            # Lean looks at a remainder only before the next step that prunes.
            assert run.violation.step == false_at <= answer.step
            assert not any(prunings[false_at : answer.step])

    check()
    assert min(seen[Theorem], seen[Rejection]) >= 20


def spoil_line(certificate, random):
    """Drop a line or a word, or move a number, most often in what is claimed."""
    lines = [line.split() for line in certificate.decode().splitlines()]
    keyword = random.choice(["run", "run", "step", "phi", "flow", "proof", "pending", "edge"])
    chosen = [x for x in lines if x[0] == keyword and (keyword != "step" or len(x) > 2)]
    words = random.choice(chosen or lines)
    places = [i for i, word in enumerate(words) if word[-1].isdigit()]
    if not places or random.random() < 0.1:
        words.clear()
    elif keyword == "step" and random.random() < 0.7:
        words.pop()
    else:
        value = Fraction(words[place := random.choice(places)])
        words[place] = str(random.choice([value + 1, abs(value - 1), 2 * value, 9 * value]))
    return "\n".join(map(" ".join, lines)).encode()


def test_no_spoilt_certificate_has_a_false_claim_accepted(lean):
    seen = Counter()

    @settings(max_examples=50)
    @given(cases(most_steps=60), st.sampled_from(["worst-case", "elastic", "amortised"]), RANDOMS)
    def check(case, engine, random):
        _, certificate = certified(choose(engine), case.table(), case.phi, case.deletions)
        for _ in range(10):
            try:
                answer = lean(spoil_line(certificate, random))
            except InputError:
                continue
            seen[type(answer)] += 1
            assert isinstance(answer, Rejection) or is_true(answer)

    check()
    assert min(seen[Theorem], seen[Rejection]) >= 50


class Careless:
    """Changes one amount in one level's flow."""

    def __init__(self, engine, random):
        self._engine, self._random, self._levels = engine, random, {None: None}
        self.delete, self.guarantee, self.changed = engine.delete, engine.guarantee, False
        self.recourse_bound, self.volume_bound = engine.recourse_bound, engine.volume_bound

    def state(self):
        state = self._engine.state()
        return replace(state, core=replace(state.core, last=self._copy(state.core.last)))

    def _copy(self, level):
        if level not in self._levels:
            flow = dict(level.flow)
            if flow and not self.changed:
                flow[self._random.choice(list(flow))] += self._random.choice([-9, -1, 1, 1000])
                self.changed = True
            self._levels[level] = replace(level, previous=self._copy(level.previous), flow=flow)
        return self._levels[level]


def test_a_changed_flow_that_the_auditor_lets_pass_is_one_that_lean_accepts(lean):
    seen = Counter()
    for seed in range(30):
        case = multigraph(seed)
        engine = Careless(case.pruner("amortised"), Random(seed))
        run, certificate = certified(
            lambda *_, engine=engine: engine, case.table, case.phi, case.deletions[:60]
        )
        seen[run.passed] += engine.changed
        assert not run.passed or is_true(assert_accepted(lean, run, certificate))
    assert min(seen[True], seen[False]) >= 2

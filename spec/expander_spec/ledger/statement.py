"""What a row of the ledger holds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from expander_spec.counterexamples.refutation import Counterexample
from expander_spec.smt.formula import Join, Lemma, first_paragraph

Status = Literal["holds", "typo", "false-as-printed", "gap", "cited", "definition"]

STATUSES: dict[Status, str] = {
    "holds": "We found nothing to change in the statement.",
    "typo": "It holds once a slip of the pen is corrected.",
    "false-as-printed": "It has a counterexample as printed, and we give a repair.",
    "gap": "It is not refuted, but its proof needs a repair or gives less than it states.",
    "cited": "The paper takes it from other work.",
    "definition": "It names something, and claims nothing.",
}

KINDS = {
    "lean": "A theorem that Lean's kernel checks, about all graphs and all runs. It needs Lean.",
    "smt": "A formula that solvers decide: about all graphs or all runs, unless marked arithmetic.",
    "counterexample": "One input, run in exact arithmetic, where the printed statement fails.",
    "exhaustive": "Every case of a stated, finite family. It says nothing of larger ones.",
    "checker": "One short audit of an engine. It tests our code on one input, and is no proof.",
}

INSTANCES = {
    "avalanche": "a small avalanche",
    "X5": "X5, with one more vertex in its large clique",
    "X6": "X6",
    "clique": "a small clique, with small constants and the `adaptive` adversary",
}

SPARSIFIER = "sparsifier"
"""In place of an engine: the library's sparsifier, which has checkers of its own."""

CAVEAT = (
    "Models made these findings by reading and running the paper. "
    "Its authors have not confirmed them."
)


class Coverage(NamedTuple):
    cases: int
    """Those that could have failed."""
    failure: str | None = None


@dataclass(frozen=True)
class Exhaustive:
    run: Callable[[], Coverage]

    @property
    def name(self) -> str:
        return self.run.__name__

    @property
    def summary(self) -> str:
        return first_paragraph(self.run)


@dataclass(frozen=True)
class Audit:
    """A checker's verdict on an engine. The spec knows neither, so the command line runs it."""

    checker: str
    engine: str = "worst-case"
    instance: Literal["avalanche", "X5", "X6", "clique"] = "avalanche"
    rejects: bool = False
    """Whether the checker should find a violation."""

    @property
    def name(self) -> str:
        return f"{self.checker}:{self.engine}:{self.instance}"

    @property
    def summary(self) -> str:
        verdict = "rejects" if self.rejects else "passes"
        return (
            f"The `{self.checker}` checker {verdict} `{self.engine}` on {INSTANCES[self.instance]}."
        )


@dataclass(frozen=True)
class Trial:
    """A finite family that runs a part of the library, so the command line runs this too."""

    name: str
    summary: str
    file: str


@dataclass(frozen=True)
class LeanTheorem:
    name: str
    summary: str
    file: str


Evidence = Lemma | Counterexample | Exhaustive | Audit | Trial | LeanTheorem


def kind_of(evidence: Evidence) -> str:
    kinds = {Lemma: "smt", Counterexample: "counterexample", Audit: "checker", LeanTheorem: "lean"}
    return "exhaustive" if isinstance(evidence, Exhaustive | Trial) else kinds[type(evidence)]


def summary_of(evidence: Evidence) -> str:
    refuted = isinstance(evidence, Lemma) and not evidence.holds
    return f"Has a counter-model: {evidence.summary}" if refuted else evidence.summary


def joins_of(evidence: Evidence) -> Mapping[str, Join]:
    return evidence.joins if isinstance(evidence, Lemma) else {}


def is_arithmetic(evidence: Evidence) -> bool:
    return isinstance(evidence, Lemma) and evidence.arithmetic


def label_of(evidence: Evidence) -> str:
    return kind_of(evidence) + (", arithmetic" if is_arithmetic(evidence) else "")


def join_in_words(hypothesis: str, join: Join, cited: str) -> str:
    """`cited` is the other lemma's name, as the page or the terminal writes it."""
    given = ", ".join(f"'{name}'" for name in join.given)
    return f"'{hypothesis}' is from {cited}" + (f", given that {given}." if given else ".")


@dataclass(frozen=True)
class Statement:
    id: str
    status: Status
    says: str
    """The statement, in our own words."""
    repair: str = ""
    remark: str = ""
    evidence: tuple[Evidence, ...] = ()
    unchecked: str = ""
    """What the lemmas leave out. Only a row that is proved whole, or a definition, has nothing."""
    whole: bool = False
    """Whether its lemmas state all of it. `scope_of` may still find that they prove less."""
    rests_on: tuple[str, ...] = ()
    """The rows whose conclusions its lemmas assume."""
    code: tuple[str, ...] = ()
    """Files that realise it, from the root of the repository."""
    note: str = ""
    """The file in proofs_notes/ that proves the repair."""

    @property
    def lemmas(self) -> list[Lemma]:
        """Those that are proved, and not the refuted ones."""
        return [each for each in self.evidence if isinstance(each, Lemma) and each.holds]

    @property
    def limit_title(self) -> str:
        """What introduces `unchecked`."""
        return "Not proved" if self.evidence else "No mechanical evidence"

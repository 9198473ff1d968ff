"""The rows of Sections 1 to 3."""

from expander_spec.ledger import application, exhaustive
from expander_spec.ledger.places import DEFINITIONS, ENGINES, LEAN, LIBRARY, PRINTED, PROPOSER, SPEC
from expander_spec.ledger.statement import Audit, LeanTheorem, Statement
from expander_spec.lemmas import ball_growing, elastic, expansion, promises, soundness

ROWS = (
    Statement(
        "Theorem 1.3",
        "gap",
        "For up to φ·m/polylog deletions from a φ-expander, one can prune Õ(1/φ²) vertices in "
        "Õ(1/φ²) time per deletion, deterministically, and keep expansion φ/polylog.",
        repair="This is Theorem 6.4 in brief, and shares its repairs. They give the expansion and "
        "the recourse as stated, and Õ(1/φ³) time.",
        evidence=(
            promises.tight_promises_are_those_of_the_theorems,
            promises.lean_promises_are_those_of_the_theorems,
            promises.budget_is_phi_m_over_a_polylogarithm,
            soundness.audited_step_leaves_an_expander,
            LeanTheorem(
                "accepted_is_true",
                "If the Lean checker accepts a run's certificate, every remainder has the claimed "
                "expansion, no step prunes more than is claimed, and no vertex is pruned twice.",
                f"{LEAN}/Theorem.lean",
            ),
            Audit("monotone"),
        ),
        unchecked="No lemma states the theorem. The lemmas show that the library's bounds have its "
        "orders, and that a step which passes the audit has the expansion. That every step passes "
        "is proved only in parts, and the time is only tested.",
        rests_on=("Theorem 6.4",),
        code=(f"{LIBRARY}/pruning/pruner.py",),
        note="exponent.md",
    ),
    application.ROW,
    Statement(
        "Definition 2.1",
        "definition",
        "The flow problem of a batch: 8/φ of source on each end of a deleted edge, a degree of "
        "sink on each vertex, and capacity 8/φ.",
        remark="Our elastic engine solves this problem at its own pace, and holds the rest in a "
        "second flow. The lemmas are about that engine: what the sum of its flows proves, which "
        "joins Lemmas 4.1 and 5.3, and how much volume it gives up.",
        evidence=(
            Audit("core-flow", "amortised"),
            elastic.one_flow_proves_expansion,
            elastic.trapped_balls_have_little_volume,
            Audit("one-flow", "elastic"),
        ),
        code=(DEFINITIONS, f"{PROPOSER}/baseline.py", f"{ENGINES}/elastic.py"),
        note="one-flow.md",
    ),
    Statement(
        "Claim 2.2",
        "holds",
        "If all deletions are known in advance, backtracking one flow prunes at most 1/φ vertices "
        "a step and keeps expansion φ/12.",
        remark="Flow comes in whole units, so we round the capacity and the recourse up.",
        evidence=(
            expansion.offline_remainder_keeps_a_twelfth_of_phi,
            expansion.offline_flow_is_routable,
            Audit("flow-certificate", "offline"),
            Audit("recourse", "offline"),
        ),
        unchecked="The recourse is a count of backtracks, which only the checker covers. The lemma "
        "on expansion assumes that the one-shot pruning leaves a φ/4-expander.",
        code=(f"{ENGINES}/offline.py",),
    ),
    Statement(
        "Definition 3.1",
        "definition",
        "A graph under deletions is a φ-expander if each cut has φ edges per unit of its smaller "
        "side's volume, measured in the degrees before any deletion.",
        repair="The other side is V \\ S, where the paper has S \\ V, and V is the current set of "
        "vertices.",
        unchecked="There is nothing to prove. The oracle computes it by looking at every cut.",
        code=(DEFINITIONS, f"{SPEC}/oracle.py"),
    ),
    Statement(
        "Fact 3.2",
        "typo",
        "After h rounds of blocking flow, every residual path from excess to a free sink has at "
        "least h edges. If sinks are a 1/λ share of the degrees, this takes λ·h time per unit of "
        "source.",
        repair="A free sink has d - Bf < 0, where the paper has d + Bf < 0.",
        evidence=(
            ball_growing.blocking_flow_opens_no_shortcut,
            exhaustive.blocking_flows_push_sinks_away,
        ),
        unchecked="The paper cites it. The lemma covers one push on one edge. We check the whole "
        "claim about distance on small graphs, and the time not at all.",
        code=(f"{PRINTED}/dinitz.py", f"{LIBRARY}/machinery/flow.py"),
    ),
)

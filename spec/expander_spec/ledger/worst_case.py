"""The rows of Section 6."""

from expander_spec.counterexamples import reruns
from expander_spec.ledger import exhaustive
from expander_spec.ledger.places import DEFINITIONS, DELAY, ENGINES, LIBRARY, LIMITS, PRINTED, SPEC
from expander_spec.ledger.statement import Audit, Statement
from expander_spec.lemmas import drain, dynamic, patience, promises, soundness

ROWS = (
    Statement(
        "Definition 6.1",
        "definition",
        "Definition 3.1, with volumes measured in any vector d that is at least the degrees.",
        repair="The other side is V \\ S, where the paper has S \\ V, and V is the current set of "
        "vertices.",
        remark="Every lemma here lets volumes exceed edge counts. These two are about our "
        "decomposition under updates, in which d grows with the degrees.",
        evidence=(
            dynamic.gained_degrees_keep_the_expansion,
            dynamic.attached_vertices_keep_the_expansion,
        ),
        code=(DEFINITIONS, f"{SPEC}/graph.py", f"{LIBRARY}/dynamic/pruner.py"),
        note="dynamic.md",
    ),
    Statement(
        "Lemma 6.2",
        "gap",
        "A flow certificate can be built while batches of halving size are deleted, in "
        "Õ(2^(k-i)/φ²) time for batch i.",
        repair="Its time rests on Lemma 6.3's bound on the rerun volume. With that repaired, the "
        "argument gives 1/φ³. Its condition on volumes is inverted: S must be the small side.",
        evidence=(
            reruns.light_vertex_carries_a_heavy_set,
            exhaustive.printed_repairs_give_the_promised_flow,
        ),
        unchecked="The flow is checked on small graphs only, and the time not at all.",
        code=(f"{DELAY}/builder.py",),
        note="exponent.md",
    ),
    Statement(
        "Algorithm 3",
        "typo",
        "WorstCaseFlow. After each batch, backtrack every flow so far, and route a new one out of "
        "the vertices that now send too little.",
        repair="The loop runs to k, and the last structure has the index k + 1 and the same θ as "
        "the others. The library routes again only what a vertex lost.",
        evidence=(exhaustive.printed_repairs_give_the_promised_flow,),
        unchecked="It is run on small graphs only.",
        code=(f"{PRINTED}/worst_case_flow.py", f"{DELAY}/builder.py"),
        note="rerouting.md",
    ),
    Statement(
        "Algorithm 4",
        "typo",
        "FlowBacktracking. Route one flow out of S, backtrack it off each batch, and report the "
        "vertices that have lost more than their degree.",
        repair="A backtrack starts at the tail and lowers the edge itself, FindMin is not asked at "
        "a root, and q(r) is compared with d(r).",
        evidence=(exhaustive.printed_repairs_give_the_promised_flow,),
        unchecked="It is run on small graphs only.",
        code=(f"{PRINTED}/flow_backtracking.py", f"{DELAY}/certificate.py"),
    ),
    Statement(
        "Lemma 6.3",
        "false-as-printed",
        "Algorithm 4 keeps a flow certificate for the vertices that it has not given up on, and "
        "batch i makes it give up a volume of at most 52,800·θ·k·2^(k-i)/φ.",
        repair="The bound on the volume fails in two ways. Counters carry over between batches, so "
        "one deletion can release a huge vertex; we route again only the flow that was lost. And "
        "a batch of volume Õ(1/φ) can carry Õ(1/φ²) of flow, so the bound has 1/φ².",
        evidence=(
            reruns.one_deletion_releases_a_huge_vertex,
            reruns.light_vertex_carries_a_heavy_set,
            drain.rerouting_what_was_lost_restores_a_member,
        ),
        unchecked="The flow certificate, the repaired bound on the volume, and the time. The lemma "
        "only adds up what one vertex loses and gets back.",
        code=(f"{DELAY}/builder.py",),
        note="rerouting.md",
    ),
    Statement(
        "Theorem 6.4",
        "gap",
        "For up to φ·m/polylog deletions, one can prune Õ(1/φ²) vertices in Õ(1/φ²) worst-case "
        "time per deletion, and keep expansion Ω(φ/log⁴ m).",
        repair="With the repairs of Sections 4 to 6, the expansion, the recourse and the number of "
        "deletions are as stated, and the argument gives Õ(1/φ³) time. That is a gap in the proof, "
        "not a lower bound: Õ(1/φ²) may well be true.",
        evidence=(
            promises.tight_promises_are_those_of_the_theorems,
            promises.lean_promises_are_those_of_the_theorems,
            promises.guarantee_is_phi_over_a_polylogarithm,
            promises.edge_load_is_a_polylogarithm_over_phi,
            promises.tight_cuts_are_linear_in_their_period,
            promises.recourse_is_the_load_times_the_rate,
            promises.budget_is_phi_m_over_a_polylogarithm,
            exhaustive.rounded_constants_meet_the_lemmas,
            Audit("recourse"),
            Audit("work"),
        ),
        unchecked="The lemmas show that the library's bounds have the theorem's orders. That the "
        "algorithm keeps to them is Lemmas 6.5 and 6.6. The work bound is tested, not proved.",
        rests_on=("Theorem 5.1", "Lemma 6.5", "Lemma 6.6"),
        code=(f"{ENGINES}/worst_case.py", LIMITS),
        note="promises.md",
    ),
    Statement(
        "Lemma 6.5",
        "gap",
        "The algorithm with rebuilds in the background keeps expansion Ω(φ/log⁴ m).",
        repair="Its proof rests on Theorem 5.7 and on the precondition that X6 breaks, and needs "
        "their repairs. Also, the first stage has 2^(k-i-3) steps, and a sum of acyclic flows "
        "can have a cycle, which backtracking must cancel.",
        evidence=(
            soundness.audited_step_leaves_an_expander,
            patience.top_up_allows_for_a_late_generation,
            promises.guarantee_is_phi_over_a_polylogarithm,
            Audit("flow-certificate"),
            Audit("expansion", "worst-case", "X6"),
        ),
        unchecked="No lemma follows a generation through all of its stages. The checker verifies "
        "the flows that they produce, and a step that passes it provably has the expansion.",
        rests_on=("Lemma 4.14", "Theorem 5.7", "Lemma 6.3"),
        code=(f"{ENGINES}/worst_case.py",),
        note="rerouting.md",
    ),
    Statement(
        "Lemma 6.6",
        "gap",
        "That algorithm takes Õ(1/φ²) time and prunes Õ(1/φ²) vertices for each deletion.",
        repair="The recourse is as stated. By the repaired Lemma 6.3, the argument gives Õ(1/φ³) "
        "time.",
        evidence=(
            reruns.light_vertex_carries_a_heavy_set,
            drain.quotas_add_up_to_the_recourse_bound,
            promises.recourse_is_the_load_times_the_rate,
            Audit("deadline"),
            Audit("work"),
        ),
        unchecked="That a step publishes no more than its quotas, and the work bound. Both are "
        "tested. The lemmas only add the quotas up. With patient windows, also that every late "
        "generation is adopted in time, which is audited.",
        rests_on=("Invariant 4.12",),
        code=(f"{SPEC}/pacing.py",),
        note="exponent.md",
    ),
)

"""The rows of Section 5."""

from expander_spec.counterexamples import batching, hand_off
from expander_spec.counterexamples import flow_certificate as found
from expander_spec.ledger import exhaustive
from expander_spec.ledger.places import (
    BOUNDS,
    COUNTER,
    DEFINITIONS,
    DELAY,
    ENGINES,
    LIMITS,
    PRINTED,
    REFERENCE,
)
from expander_spec.ledger.statement import Audit, Statement, Trial
from expander_spec.lemmas import (
    balance,
    drain,
    expansion,
    patience,
    promises,
    schedule,
    soundness,
    stack_limits,
)

FOREST = Trial(
    "forest_agrees_with_parent_pointers",
    "The library's trees answer as parent pointers do, within 8·log² n node visits an operation, "
    "while edges are lowered, cut and linked again: on every rooted tree of six nodes, and on a "
    "path, a binary tree and a caterpillar of 512, each built from the root and from the leaves.",
    "cli/xprune/evidence/forest.py",
)

ROWS = (
    Statement(
        "Theorem 5.1",
        "gap",
        "For up to φ·m/polylog deletions, one can prune Õ(1/φ²) vertices a step and keep expansion "
        "Ω(φ/log⁴ m), in Õ(1/φ²) amortised time.",
        repair="The theorem stands, but not by the printed algorithm. That needs the graph to "
        "expand after each level's cut, and the batching gives this only after the last. We route "
        "one certificate for all that a rebuild proposes, in the core of the step before, and "
        "publish it under three quotas. The expansion is then Ω(φ/log² m).",
        remark="By default the library gives its lowest generations longer windows, which deepens "
        "the stack by a constant. Its `guarantee` is a floor: a generation that would break it is "
        "published at once, and the floor is chosen so that none does within the budget.",
        evidence=(
            batching.printed_engine_isolates_a_vertex,
            batching.rebuild_breaks_the_precondition_of_reinitialize,
            schedule.newer_window_ends_no_later,
            patience.patient_stack_stays_shallow,
            promises.tight_cuts_are_linear_in_their_period,
            patience.patient_window_keeps_the_rate,
            drain.drain_ends_within_its_window,
            drain.quotas_add_up_to_the_recourse_bound,
            promises.proposed_volume_grows_with_the_deletions,
            promises.guarantee_is_phi_over_a_polylogarithm,
            patience.member_keeps_most_of_its_reserve,
            patience.stack_certifies_what_it_was_assured,
            patience.assured_stack_keeps_the_floor,
            patience.generation_adds_its_own_share_to_the_load,
            Audit("expansion", "printed", "X6", rejects=True),
            Audit("expansion", "low-recourse", "X6"),
            Audit("deadline", "low-recourse"),
            Audit("recourse", "low-recourse"),
        ),
        unchecked="The amortised time. That a step publishes no more than its "
        "quotas and the deleted edge's flow is argued in the note, and tested by the checker. "
        "For the default floor, a lemma bounds each term of the sum over the stack, not the sum.",
        rests_on=("Claim 4.5", "Claim 4.6", "Lemma 4.14", "Theorem 5.7"),
        code=(
            f"{PRINTED}/engine.py",
            f"{REFERENCE}/engine.py",
            f"{ENGINES}/low_recourse.py",
            LIMITS,
        ),
        note="generations.md",
    ),
    Statement(
        "Definition 5.2",
        "definition",
        "A (γs, γt, c) flow certificate sends at least γs per degree out of each vertex of S, into "
        "sinks of γt per degree, with at most c on an edge.",
        repair="All degrees come from one vector d. See Observation 5.4.",
        unchecked="There is nothing to prove. The counterexamples run it as written.",
        code=(DEFINITIONS,),
    ),
    Statement(
        "Lemma 5.3",
        "false-as-printed",
        "If the graph without S is an α-expander, a flow certificate with γs ≥ γt/δ ≥ 1 and "
        "c ≥ 3/α gives the whole graph expansion 1/(3(c + δ)).",
        repair="The second case of the proof drops α. The expansion is at least "
        "α·γs/(γs + γt + α·c), with no side conditions, and that is attained. At the paper's "
        "parameters it is of order φ/k³, which is better than the φ/k⁴ that the paper needs.",
        evidence=(
            found.certificate_proves_less_than_printed,
            found.certificate_proves_less_on_a_simple_graph,
            expansion.flow_certificate_proves_the_printed_expansion,
            expansion.flow_certificate_proves_expansion,
            expansion.better_certificate_proves_more,
            promises.printed_certificate_proves_phi_over_k_cubed,
            exhaustive.repaired_expansion_is_attained,
        ),
        whole=True,
        code=(BOUNDS,),
        note="certified-expansion.md",
    ),
    Statement(
        "Observation 5.4",
        "false-as-printed",
        "A certificate for S in G, and one with source γs + γt for S' in G without S, add up to a "
        "certificate for both.",
        repair="It fails only if each graph uses its own degrees, which is how Definition 5.2 "
        "reads. With one vector d throughout, as the paper's algorithms have, it holds.",
        evidence=(
            found.own_degrees_do_not_add_up,
            expansion.certificates_add_up_under_their_own_degrees,
            expansion.certificates_add_up_under_one_degree_vector,
        ),
        unchecked="The lemmas cover sources and sinks. Loads add by the triangle inequality.",
        code=(DEFINITIONS,),
        note="one-degree-vector.md",
    ),
    Statement(
        "Definition 5.5",
        "definition",
        "In a rooted forest, each vertex has one entering edge, but for one root in each tree.",
        unchecked="There is nothing to prove.",
        code=(f"{PRINTED}/trees.py",),
    ),
    Statement(
        "Lemma 5.6",
        "cited",
        "Dynamic trees link, cut, find a root, and find or change the least flow on the way to it, "
        "in O(log m) worst-case time.",
        evidence=(FOREST,),
        unchecked="All of it. It is Sleator and Tarjan's. The library's trees are a simpler kind "
        "that takes O(log² n), which is measured and not proved.",
        code=(f"{PRINTED}/trees.py", f"{DELAY}/forest.py"),
    ),
    Statement(
        "Theorem 5.7",
        "false-as-printed",
        "Algorithm 2 keeps the unpruned graph an Ω(φ/k⁴)-expander while edges are removed, and "
        "prunes at most 8000·k⁴/φ vertices for each.",
        repair="It holds with the repaired Algorithm 2. Also, the input must be an "
        "expander, and the condition on volumes is about S'_j.",
        evidence=(
            hand_off.algorithm_2_isolates_a_vertex,
            stack_limits.fullest_stack_proves_the_guarantee,
            soundness.audited_step_leaves_an_expander,
            Audit("expansion", "algorithm-2", "X5", rejects=True),
            Audit("expansion", "algorithm-2-repaired", "X5"),
        ),
        unchecked="The recourse and the time. The lemmas give the expansion, and with our "
        "constants for certificates, not with Algorithm 2's.",
        rests_on=("Lemma 4.1", "Lemma 5.3", "Claim 5.8", "Claim 5.9", "Invariant 5.10"),
        code=(f"{DELAY}/stack.py", LIMITS),
        note="hand-off.md",
    ),
    Statement(
        "Algorithm 2",
        "false-as-printed",
        "BatchFlowCert. Route a flow out of each set. Take flow off an edge a unit at a time, back "
        "along a dynamic tree, and prune a vertex once it has paid enough as a source.",
        repair="A pending root hands its loss to the newest older flow that enters it, whichever "
        "set it belongs to, and is pruned when no flow enters it. The typos: a backtrack starts at "
        "the tail and lowers the edge itself, FindMin is not asked at a root, and q and Ŝ have the "
        "index i.",
        evidence=(
            hand_off.algorithm_2_isolates_a_vertex,
            Audit("expansion", "algorithm-2", "X5", rejects=True),
        ),
        unchecked="Only its failure is shown here. Invariant 5.10 has the repaired rules' lemmas.",
        code=(
            f"{PRINTED}/batch_flow_certificate.py",
            f"{REFERENCE}/certificates.py",
            f"{DELAY}/backtracking.py",
        ),
        note="hand-off.md",
    ),
    Statement(
        "Claim 5.8",
        "holds",
        "Algorithm 2's call to Dinitz routes all of its source, in time Õ(vol(S_i)/φ).",
        evidence=(
            expansion.expander_routes_what_its_sinks_can_take,
            expansion.printed_certificate_is_routable,
            stack_limits.no_vertex_joins_with_more_than_the_largest_source,
            stack_limits.every_generation_is_routable,
            promises.sinks_suffice_within_the_budget,
        ),
        unchecked="That h rounds of Dinitz's algorithm find the flow, and the time. The lemmas "
        "show only that no cut blocks it, given the expansion that Theorem 5.7 assumes.",
        rests_on=("Claim 4.6", "Claim 5.9"),
        code=(BOUNDS, f"{DELAY}/routing.py"),
        note="generations.md",
    ),
    Statement(
        "Claim 5.9",
        "typo",
        "A vertex absorbs 10k - 1 degrees from each flow, and backtracking adds at most one more.",
        repair="It absorbs at most that much.",
        evidence=(balance.generation_starts_within_its_sink, balance.paying_never_overfills_a_sink),
        unchecked="The first lemma has our sink of one degree a routing, in place of 10k - 1.",
        code=(BOUNDS,),
        note="hand-off.md",
    ),
    Statement(
        "Invariant 5.10",
        "false-as-printed",
        "The flows of Algorithm 2 always add up to a (10k, 10k², 8000·k⁴/φ) flow certificate for "
        "the vertices that wait to be pruned.",
        repair="The recursion can make a vertex a source of an older flow, and what it then pays "
        "in that flow goes uncounted. Under the repaired rules, every waiting vertex sends at "
        "least its degree.",
        evidence=(
            hand_off.algorithm_2_isolates_a_vertex,
            balance.printed_source_covers_sinks_and_counter,
            balance.printed_rules_keep_the_balance,
            balance.joining_vertex_starts_balanced,
            balance.backtracking_rules_keep_the_balance,
            balance.passing_flow_keeps_the_balance,
            Audit("flow-certificate"),
        ),
        unchecked="The lemmas have six rows. The note shows how a stack of any depth maps to them.",
        rests_on=("Claim 5.9",),
        code=(f"{DELAY}/backtracking.py",),
        note="hand-off.md",
    ),
    Statement(
        "Definition 5.11",
        "definition",
        "A level is rebuilt when Algorithm 1's loop runs for it, and then so is every later level.",
        repair="The last level is λ, not k + 10. The text before it recalls a batching that "
        "empties the later levels; we follow that of Section 4.3, which leaves them half-full.",
        unchecked="There is nothing to prove.",
        code=(COUNTER,),
    ),
)

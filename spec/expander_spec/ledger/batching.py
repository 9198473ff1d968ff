"""The rows of Section 4."""

from expander_spec.counterexamples import batching as found
from expander_spec.ledger import exhaustive
from expander_spec.ledger.places import (
    BOUNDS,
    COUNTER,
    DEFINITIONS,
    LEAN,
    PRINTED,
    PROPOSER,
    REFERENCE,
    SPEC,
)
from expander_spec.ledger.statement import Audit, LeanTheorem, Statement
from expander_spec.lemmas import (
    ball_growing,
    bottleneck_cuts,
    carried_sets,
    expansion,
    levels,
    promises,
    schedule,
    soundness,
)

ROWS = (
    Statement(
        "Lemma 4.1",
        "holds",
        "What is left of a φ-expander has expansion φ/10 if it can route 8/φ per lost edge end "
        "into sinks of twice the degree, at capacity 32/φ.",
        remark="With source σ, sinks τ·d and capacity c, the same argument gives "
        "(σφ - τ)/(σ + c), which is what justifies `tight` and `lean`.",
        evidence=(
            expansion.printed_source_proves_a_tenth_of_phi,
            expansion.routed_source_proves_expansion,
            LeanTheorem(
                "flow_proves_expansion",
                "A flow that passes the Lean checker proves its expansion for every set of "
                "vertices. It allows pending vertices, and with none it is this lemma.",
                f"{LEAN}/Proofs/Flow.lean",
            ),
            Audit("core-flow"),
        ),
        whole=True,
        code=(BOUNDS,),
        note="promises.md",
    ),
    Statement(
        "Algorithm 1",
        "typo",
        "BatchPruning. Level by level: remove a batch and a carried set, add a share of sink, run "
        "blocking flows, and cut a sparse ball if too much excess is left.",
        repair="The loop's test has log2 n, λ is rounded up, and S_i is empty when the excess is "
        "small. The vector δ is never read.",
        evidence=(exhaustive.printed_levels_keep_their_bounds,),
        unchecked="It is run on small graphs only. Claims 4.2 and 4.3 say what it achieves.",
        code=(f"{PRINTED}/batch_pruning.py", f"{REFERENCE}/batching.py", f"{PROPOSER}/round.py"),
    ),
    Statement(
        "Claim 4.2",
        "typo",
        "If a level's excess is bounded, its ball stops growing within h rings.",
        repair="The total source is at most the total sink. The paper has the reverse.",
        remark="The library does not rely on it for correctness: it stops once little residual "
        "capacity leaves a ball, however many rings that takes.",
        evidence=(
            ball_growing.printed_ball_doubles_and_stays_small,
            levels.fresh_sink_bounds_the_volume_of_a_cut,
            exhaustive.ball_cannot_double_for_h_rings,
        ),
        unchecked="Counting the doublings takes a logarithm, which the solvers' arithmetic cannot "
        "state. That step is checked on a grid of sizes.",
        rests_on=("Fact 3.2",),
        code=(f"{PRINTED}/batch_pruning.py",),
    ),
    Statement(
        "Claim 4.3",
        "typo",
        "If a level's excess is bounded, it leaves at most γ_i = 2^(k-i)/φ, and its cut has at "
        "most λ times that excess as its volume.",
        repair="The total source is at most the total sink. The condition that A_i is empty goes: "
        "the proof does not use it, and later proofs apply the claim without it.",
        evidence=(
            promises.printed_ball_has_little_room,
            levels.cutting_the_ball_leaves_only_its_room,
            levels.fresh_sink_bounds_the_volume_of_a_cut,
            Audit("excess"),
        ),
        unchecked="The lemmas assume that the ball's sinks are full, and that routing never raises "
        "the excess.",
        rests_on=("Claim 4.2",),
        code=(BOUNDS,),
        note="carried-sets.md",
    ),
    Statement(
        "Definition 4.4",
        "definition",
        "A batch is empty, half-full or full when it has 0, 2^(k-i-1) or 2^(k-i) deletions.",
        evidence=(exhaustive.closed_forms_are_the_batching_rule,),
        code=(COUNTER,),
    ),
    Statement(
        "Claim 4.5",
        "holds",
        "After a rebuild reaches level i, none does so for the next 2^(k-i-1) - 1 deletions.",
        evidence=(
            schedule.later_levels_hold_between_one_and_two_periods,
            schedule.level_is_rebuilt_once_in_each_period,
            exhaustive.closed_forms_are_the_batching_rule,
            Audit("batching"),
        ),
        unchecked="The lemmas start once the later levels are all in use. The first steps are "
        "checked for ten levels.",
        code=(COUNTER, f"{PROPOSER}/batching.py"),
    ),
    Statement(
        "Claim 4.6",
        "holds",
        "D deletions prune a volume of O(D·log³ n/φ).",
        remark="With `tight` or `lean`, adding up bottlenecks gives 8λD/φ.",
        evidence=(
            carried_sets.tolerances_add_up_with_the_deletions,
            carried_sets.proposed_volume_follows_the_deletions,
            promises.tight_proposals_are_linear_in_the_deletions,
            Audit("volume"),
        ),
        unchecked="The lemmas prove our own bound by another argument, one level at a time. The "
        "paper's sum over all rebuilds is not checked, nor is the order of the bound for its "
        "constants.",
        rests_on=("Claim 4.9", "Claim 4.11", "Invariant 4.12"),
        code=(BOUNDS,),
        note="carried-sets.md",
    ),
    Statement(
        "Definition 4.7",
        "definition",
        "A set is a γ-bottleneck if removing it costs at most γ in added source and lost sink, now "
        "and after any further deletions.",
        repair="The printed formula gives no credit for the source of a deleted edge between the "
        "set and the remainder. We use the change in the remainder's total source instead.",
        evidence=(bottleneck_cuts.printed_cost_overlooks_deleted_boundary_edges,),
        code=(DEFINITIONS, f"{PRINTED}/bottleneck.py"),
        note="bottlenecks.md",
    ),
    Statement(
        "Observation 4.8",
        "holds",
        "A bottleneck stays one at a lower level, and after more vertices or edges are removed.",
        evidence=(bottleneck_cuts.relaxing_never_raises_the_cost,),
        unchecked="The lemma is for the repaired definition. For the printed one it is immediate.",
        code=(DEFINITIONS,),
        note="bottlenecks.md",
    ),
    Statement(
        "Claim 4.9",
        "holds",
        "A γ1-bottleneck, and a γ2-bottleneck of what it leaves, make a (γ1 + γ2)-bottleneck.",
        remark="One line of the proof has i/k for i/λ.",
        evidence=(bottleneck_cuts.printed_bottlenecks_add_up, bottleneck_cuts.bottlenecks_add_up),
        whole=True,
        code=(DEFINITIONS,),
        note="bottlenecks.md",
    ),
    Statement(
        "Claim 4.10",
        "holds",
        "Removing a γ-bottleneck raises a level's excess by at most γ.",
        evidence=(
            bottleneck_cuts.removing_a_bottleneck_adds_little_excess,
            bottleneck_cuts.printed_cost_overlooks_deleted_boundary_edges,
        ),
        whole=True,
        code=(DEFINITIONS,),
        note="bottlenecks.md",
    ),
    Statement(
        "Claim 4.11",
        "false-as-printed",
        "The cut S_i that a level makes is a γ_i-bottleneck.",
        repair="It holds for the repaired Definition 4.7, with no condition on the excess.",
        evidence=(
            found.level_cut_is_no_printed_bottleneck,
            found.boundary_in_the_remaining_edges_is_no_repair,
            bottleneck_cuts.saturated_ball_is_a_bottleneck,
            Audit("bottleneck"),
        ),
        unchecked="The lemma is about any set with full sinks and little residual capacity. "
        "That the level's cut is such a set is Claim 4.3.",
        rests_on=("Claim 4.3", "Observation 4.8"),
        code=(DEFINITIONS,),
        note="bottlenecks.md",
    ),
    Statement(
        "Invariant 4.12",
        "false-as-printed",
        "After every update, each carried set A_i is a 12·γ_i·log2 n-bottleneck, the excess that "
        "enters a level is O(γ_i·log n), and A_i and S_i have volume O(γ_i·log³ n).",
        repair="We read γ_i as 2^(k-i)/φ, as everywhere else; here the paper has 2^(k-1)/φ. Item 1 "
        "holds with the repaired Definition 4.7, the deletions of levels j ≤ i, and the factor "
        "4(λ-i+1) that its proof has. Item 2 loses the clause that A_i is empty, and its "
        "inequality of norms. In the proof, a full batch becomes half-full, not empty, and a "
        "deletion adds 16/φ of source, not 8/φ.",
        evidence=(
            found.carried_set_is_no_printed_bottleneck,
            carried_sets.carried_sets_start_bounded,
            carried_sets.carried_sets_stay_bounded,
            levels.carried_volumes_stay_bounded,
            levels.cuts_of_a_rebuild_add_up_to_twice_the_first,
            levels.deletion_adds_at_most_twice_the_source,
            levels.entering_excess_is_bounded,
            promises.paper_bounds_cover_the_derived_ones,
            Audit("excess"),
            Audit("bottleneck"),
        ),
        unchecked="The lemmas are the base and the steps of an induction that the note puts "
        "together. Item 3 has our own constant, not the printed 10^7·log³ n.",
        rests_on=("Claim 4.3", "Observation 4.8", "Claim 4.9", "Claim 4.11"),
        code=(BOUNDS, f"{SPEC}/constants.py"),
        note="carried-sets.md",
    ),
    Statement(
        "Claim 4.13",
        "typo",
        "D deletions take Õ(D/φ) time, and rebuilding level i takes Õ(2^(k-i)/φ).",
        repair="Both have 1/φ², as the proof does and as Theorem 5.1 uses it.",
        evidence=(
            ball_growing.rebuild_takes_its_period_over_phi_squared,
            ball_growing.rebuilds_cost_a_level_one_unit_a_step,
            Audit("work"),
        ),
        unchecked="No lemma models a running program. These take Fact 3.2's count of edge scans "
        "for granted. The checker holds each level that the library rebuilds to a bound of this "
        "order.",
        rests_on=("Fact 3.2", "Claim 4.5", "Invariant 4.12"),
        code=(f"{PROPOSER}/batching.py",),
    ),
    Statement(
        "Lemma 4.14",
        "holds",
        "What the batches leave is a φ/10-expander at all times.",
        remark="It follows from Lemma 4.1, where the proof cites Lemma 5.3, and "
        "the last excess is below 1 rather than 0, which that lemma's second degree of sink takes.",
        evidence=(
            promises.batches_leave_an_expander,
            soundness.audited_core_is_an_expander,
            promises.paper_core_keeps_a_tenth_of_phi,
            promises.tight_core_keeps_a_quarter_of_phi,
            promises.lean_core_keeps_an_eighth_of_phi,
            exhaustive.rounded_constants_meet_the_lemmas,
            exhaustive.printed_levels_keep_their_bounds,
        ),
        unchecked="The lemmas are about one moment, at which the last level has kept to its "
        "tolerance. That it always does needs Invariant 4.12.",
        rests_on=("Lemma 4.1", "Claim 4.3", "Invariant 4.12"),
        code=(f"{SPEC}/constants.py",),
        note="promises.md",
    ),
)

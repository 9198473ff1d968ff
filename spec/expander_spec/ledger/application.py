"""The row of Theorem 1.4. The paper has no construction, so the evidence is about ours."""

from expander_spec.ledger.places import LIBRARY, SPEC
from expander_spec.ledger.statement import SPARSIFIER, Audit, Statement, Trial
from expander_spec.lemmas.sparsifier import inflow, size, split_expansion

FAIR_DRAWS = Trial(
    "sample_is_unbiased_on_stars",
    "Over all outcomes of the library's coins, each edge's mean weight in H is its weight in G, "
    "and the draws and the changes keep to their bounds: on stars of up to five edges at rates 1/2 "
    "and 1/4, after each spill or deletion, and on those of up to four after each two.",
    "cli/xprune/evidence/sample.py",
)
FAIR_REFRESH = Trial(
    "offers_and_walks_are_unbiased",
    "The same after each deletion with its offers, in three bipartite graphs of up to seven edges "
    "at rates 1/2 and 1/4; and with offers, walks and both in a cycle of four.",
    "cli/xprune/evidence/sample.py",
)

CHECKS = "subgraph cover size stretch cuts spectrum recourse work deadline bias"

ROW = Statement(
    "Theorem 1.4",
    "cited",
    "Spanners, cut sparsifiers and spectral sparsifiers can be kept up to date against an "
    "adaptive adversary with polylogarithmic worst-case time and recourse.",
    remark="The paper gives no construction: it combines Theorem 1.3 with a cited framework. The "
    "evidence is about ours. Its cover by expanders is deterministic, and an audit verifies it at "
    "every step. The lemmas prove cuts and counts behind that cover, a step at a time.",
    evidence=(
        split_expansion.split_of_an_expander_is_an_expander,
        split_expansion.rated_vertex_keeps_half_its_degree,
        split_expansion.joining_copies_keeps_expansion,
        split_expansion.sample_of_an_expander_has_growing_balls,
        inflow.merge_outruns_its_inflow,
        inflow.renewal_ends_within_the_allowance,
        inflow.renewal_takes_few_edges_a_deletion,
        inflow.hand_over_keeps_to_its_credit,
        size.set_aside_vertices_take_few_edges,
        size.vertex_draws_few_ends,
        size.idle_groups_are_few,
        size.regrouping_leaves_room,
        FAIR_DRAWS,
        FAIR_REFRESH,
        *(Audit(check, SPARSIFIER, "clique") for check in CHECKS.split()),
    ),
    unchecked="That the sample approximates G against an adaptive adversary is not proved. The "
    "cited result is for uniform degrees and far more samples; with ours, its resampling alone "
    "loses to simple attacks. The offers and walks that stop those attacks are only tested, and so "
    "is the stretch, which needs bounds on each piece that nothing checks. "
    "Recursive spectral bisection has no near-linear bound on its "
    "time, so the work of an update is only audited too. So are the size of H and the recourse, "
    "of which the lemmas bound only single terms.",
    rests_on=("Theorem 1.3",),
    code=(f"{LIBRARY}/sparsifier/sparsifier.py", f"{SPEC}/sparsifier/bounds.py"),
    note="sparsifier.md",
)

import Verified.Checker.Check
import Verified.Proofs.Run

/-! The three parts of a statement: its degrees, its runs and its clusters. -/

theorem degrees_fit {G : Graph} (accepted : checkDegrees G = .accepted) (v : Nat)
    (member : v ∈ G.vertices) :
    G.count (fun e => e.u = v) + G.count (fun e => e.v = v) ≤ G.degree v := by
  simp only [checkDegrees, each_accepts, require_accepts, getD_totals] at accepted
  rw [← Int.ofNat_le, Int.natCast_add, count_eq, count_eq]
  simpa using accepted v member

theorem runs_hold {G : Graph} {φ : Rat} {runs : List Run} {changes : Nat → Nat → Array Change}
    (distinct : G.vertices.Nodup) (accepted : checkRuns G φ runs changes = .accepted)
    (given : G.Expands φ) (run : Run) (member : run ∈ runs) : run.Holds G := by
  simp only [checkRuns, each_accepts, locate_accepts] at accepted
  obtain ⟨number, found⟩ := List.getElem?_of_mem member
  exact steps_hold distinct given run.steps ⟨.refl _, rfl, rfl, fun _ => ⟨rfl, rfl⟩⟩
    (accepted (run, number) (List.mem_zipIdx_iff_getElem?.2 found))

theorem clusters_hold {G : Graph} {φ : Rat} {cluster : Nat → Nat} {cutEdges : Nat}
    {assumed : List Nat} {direct : Nat → Direct} (distinct : G.vertices.Nodup)
    (accepted : checkClusters G φ cluster cutEdges assumed direct = .accepted) :
    G.count (fun e => cluster e.u ≠ cluster e.v) = cutEdges ∧
    ∀ c ∉ assumed, { G with vertices := G.vertices.filter fun v => cluster v = c }.Expands φ := by
  simp only [checkClusters, and_accepts, each_accepts, require_accepts, decide_eq_true_eq,
    getD_groups] at accepted
  refine ⟨accepted.1, fun c proved => ?_⟩
  by_cases used : c < (groups G.vertices cluster).size
  · have checked := accepted.2 c (List.mem_range.2 used)
    simp only [proved, if_false, locate_accepts] at checked
    have expands := direct_proves_expansion (distinct.sublist List.filter_sublist) checked
    refine expands_of_boundary_le (by rfl) (by rfl) (fun S => Int.ofNat_le.1 ?_) expands
    simp only [Graph.boundary, count_eq]
    exact sum_sublist List.filter_sublist fun e => by grind
  · have empty : (G.vertices.filter fun v => cluster v = c) = [] := by
      rw [← getD_groups]; simp [used]
    simp [expands_iff, Graph.volume, empty]

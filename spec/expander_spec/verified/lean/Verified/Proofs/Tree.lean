import Verified.Checker.Tree
import Verified.Proofs.Expansion

/-! If no edge leaves a set, then by induction on the rank each vertex is on the root's side. -/

theorem same_side_as_root {G : Graph} {S : Nat → Bool} {root : Nat} {rank : Nat → Nat}
    (spanning : ∀ v ∈ G.vertices, v = root ∨ v ∈ attached G rank) (closed : G.boundary S = 0)
    (v : Nat) (member : v ∈ G.vertices) : S v = S root := by
  induction h : rank v using Nat.strongRecOn generalizing v with
  | ind r ih =>
    obtain rfl | joined := spanning v member
    · rfl
    · simp [attached] at joined
      obtain ⟨e, listed, ⟨copies, tail, head, ranks⟩, rfl⟩ := joined
      simp [Graph.boundary, Graph.count, List.sum_eq_zero_iff_forall_eq_nat] at closed
      have : S e.u = S e.v := by grind
      split at h
      · grind [ih (rank e.u) (by omega) e.u tail rfl]
      · grind [ih (rank e.v) (by omega) e.v head rfl]

theorem tree_proves_expansion {G : Graph} {φ : Rat} {root : Nat} {rank : Nat → Nat}
    (accepted : checkTree G φ root rank = .accepted) : G.Expands φ := by
  simp only [checkTree, and_accepts, each_accepts, require_accepts, decide_eq_true_eq] at accepted
  obtain ⟨enough, spanning⟩ := accepted
  refine (expands_iff G φ).2 fun S light => ?_
  by_cases closed : G.boundary S = 0
  · have same : G.volume S = G.volume fun _ => S root := by
      rw [Graph.volume, List.filter_congr (same_side_as_root spanning closed)]; rfl
    have empty : G.volume (fun _ => false) = 0 := by
      have := volume_eq G fun _ => false
      simpa using this
    have : G.volume S = 0 := by cases h : S root <;> rw [h] at same <;> omega
    simp [this]
  · calc _ ≤ above φ * (G.volume (fun _ => true) / 2) := Nat.mul_le_mul_left _ (by omega)
      _ ≤ φ.den := enough
      _ ≤ _ := Nat.le_mul_of_pos_right _ (by omega)

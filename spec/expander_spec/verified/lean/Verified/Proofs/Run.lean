import Verified.Checker.Run
import Verified.Proofs.Cuts
import Verified.Proofs.Factor
import Verified.Proofs.Flow
import Verified.Proofs.Tree

/-! The induction over a run's steps. -/

theorem direct_proves_expansion {G : Graph} {φ : Rat} {evidence : Direct}
    (distinct : G.vertices.Nodup) (accepted : checkDirect G φ evidence = .accepted) :
    G.Expands φ := by
  cases evidence
  · exact cuts_prove_expansion distinct accepted
  · exact tree_proves_expansion accepted
  · exact factor_proves_expansion distinct accepted

theorem remainder_expands {G R : Graph} {φ ε : Rat} {evidence : Evidence}
    (distinct : G.vertices.Nodup) (part : Remainder G R) (given : G.Expands φ)
    (accepted : checkRemainder G R φ ε evidence = .accepted) : R.Expands ε := by
  unfold checkRemainder at accepted
  split at accepted
  · exact direct_proves_expansion (distinct.sublist part.vertices) accepted
  · exact flow_proves_expansion distinct part given accepted

theorem advance_eq (R : Graph) (s : Step) : advance R s = R.step s := by
  simp only [advance, Graph.step, occurrences_eq_zero]
  split
  · congr 1; exact (List.filter_eq_self.2 (by simp [*])).symm
  · rfl

theorem edge_after_step (R : Graph) (s : Step) (i : Nat) :
    ((R.step s).edge i).u = (R.edge i).u ∧ ((R.step s).edge i).v = (R.edge i).v ∧
      ((R.step s).edge i).copies ≤ (R.edge i).copies := by
  simp only [Graph.edge, Graph.step, Array.getD_eq_getD_getElem?, Array.getElem?_modify]
  cases R.edges[i]? <;> split <;> simp

theorem Remainder.step {G R : Graph} (part : Remainder G R) (s : Step) :
    Remainder G (R.step s) where
  vertices := List.filter_sublist.trans part.vertices
  degree := part.degree
  size := by simpa [Graph.step] using part.size
  ends i := by have := edge_after_step R s i; have := part.ends i; omega

/-- A step that prunes nothing cannot raise the expansion. -/
theorem expands_before_deletion {R : Graph} {s : Step} {ε : Rat} (nothing : s.pruned = [])
    (later : (R.step s).Expands ε) : R.Expands ε := by
  have same : (R.step s).vertices = R.vertices := by simp [Graph.step, nothing]
  have size : (R.step s).edges.size = R.edges.size := by simp [Graph.step]
  refine expands_of_boundary_le same rfl (fun S => Int.ofNat_le.1 ?_) later
  simp only [boundary_by_number, same, size]
  exact sum_le fun i _ => by have := edge_after_step R s i; grind

theorem step_is_allowed {R : Graph} {recourse : Nat} {s : Step}
    (accepted : checkStep R recourse s = .accepted) : R.Allows s ∧ s.pruned.length ≤ recourse := by
  simp only [checkStep, and_accepts, require_accepts, decide_eq_true_eq] at accepted
  obtain ⟨copies, few, pruned⟩ := accepted
  refine ⟨⟨?_, ?_⟩, few⟩
  · simp only [Graph.edge, Array.getD_eq_getD_getElem?] at copies
    cases h : R.edges[s.edge]? <;> simp_all
  · split at pruned
    · simp [*]
    · simp only [each_accepts, and_accepts, require_accepts, decide_eq_true_eq,
        getD_occurrences] at pruned
      refine ⟨List.nodup_iff_count.2 fun v => ?_, fun v member => List.count_pos_iff.1 ?_⟩
      · have := pruned v; have := List.count_eq_zero (a := v) (l := s.pruned); grind
      · have := pruned v member; omega

theorem steps_hold {G : Graph} {φ ε : Rat} {recourse : Nat} {changes : Nat → Array Change}
    (distinct : G.vertices.Nodup) (given : G.Expands φ) (steps : List Step) :
    ∀ {k : Nat} {R : Graph} {evidence : Evidence}, Remainder G R →
      checkSteps G φ ε recourse changes k R evidence steps = .accepted →
      Run.Holds ⟨steps, ε, recourse⟩ R := by
  induction steps with
  | nil =>
    intro k R evidence part accepted
    simp only [checkSteps, locate_accepts] at accepted
    simpa [Run.Holds, Graph.after] using remainder_expands distinct part given accepted
  | cons s rest ih =>
    intro k R evidence part accepted
    simp only [checkSteps, and_accepts, locate_accepts, advance_eq] at accepted
    obtain ⟨now, allowed, later⟩ := accepted
    obtain ⟨expanding, allowing⟩ := ih (part.step s) later
    refine ⟨fun | 0 => ?_ | j + 1 => expanding j, fun | 0 => ?_ | j + 1 => allowing j⟩
    · split at now
      · exact expands_before_deletion ‹_› (expanding 0)
      · exact remainder_expands distinct part given now
    · rintro _ ⟨rfl⟩
      exact step_is_allowed allowed

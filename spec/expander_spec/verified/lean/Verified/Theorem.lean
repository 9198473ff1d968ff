import Verified.Proofs.Claims

/-- **Whatever the checker accepts is true.** `Definitions.lean` says what `Holds` means. -/
theorem accepted_is_true (certificate : Certificate) (accepted : check certificate = .accepted) :
    certificate.statement.Holds := by
  have distinct : certificate.statement.graph.vertices.Nodup := List.nodup_range
  simp only [check, and_accepts] at accepted
  obtain ⟨degrees, claimed⟩ := accepted
  refine ⟨degrees_fit degrees, ?_⟩
  split at claimed <;> rename_i claim <;> rw [claim]
  · obtain ⟨direct, runs⟩ := and_accepts.1 claimed
    have given := direct_proves_expansion distinct direct
    exact ⟨given, runs_hold distinct runs given⟩
  · exact runs_hold distinct claimed
  · exact clusters_hold distinct claimed

-- The build fails unless the proof uses just the three axioms that Lean comes with.
/-- info: 'accepted_is_true' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in
#print axioms accepted_is_true

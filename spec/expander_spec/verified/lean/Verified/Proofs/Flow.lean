import Verified.Checker.Flow
import Verified.Proofs.Expansion

/-!
A flow proves that a remainder expands. Add up the inequalities of the vertices of a light set S.
Each edge that left the core part of S in the given graph is paid for by source, or still leaves S.
-/

/-- `R` is `G` with fewer vertices, and with other numbers of copies. -/
structure Remainder (G R : Graph) : Prop where
  vertices : R.vertices.Sublist G.vertices
  degree : R.degree = G.degree
  size : R.edges.size = G.edges.size
  ends : ∀ i, (R.edge i).u = (G.edge i).u ∧ (R.edge i).v = (G.edge i).v

theorem boundary_by_number (G : Graph) (S : Nat → Bool) :
    G.boundary S = sum (List.range G.edges.size) fun i =>
      let e := G.edge i
      if e.u ∈ G.vertices ∧ e.v ∈ G.vertices ∧ S e.u ≠ S e.v then e.copies else 0 := by
  have listed : G.edges.toList = (List.range G.edges.size).map G.edge := by
    apply List.ext_getElem <;> simp +contextual [Graph.edge]
  rw [Graph.boundary, count_eq, listed, sum_map]
  simp

/-- A sum over a set's vertices of what their edges give is a sum over the edges. -/
theorem sum_by_end {V : List Nat} (distinct : V.Nodup) (S : Nat → Bool) (numbers : List Nat)
    {key : Nat → Nat} {term : Nat → Int} {matters : Nat → Bool} {table : Array Int}
    (made : totals (numbers.filter matters) key term = table)
    (others : ∀ i, matters i = false → term i = 0) :
    (sum V fun v => if S v then table.getD v 0 else 0) =
      sum numbers fun i => if key i ∈ V ∧ S (key i) then term i else 0 := by
  calc _ = sum V fun v => sum numbers fun i => if key i = v then if S v then term i else 0 else 0 :=
        sum_congr fun v _ => by
          rw [← made, getD_totals, sum_filter]
          cases S v
          · simp
          · exact sum_congr fun i _ => by grind
    _ = _ := by
      rw [sum_comm]
      exact sum_congr fun i _ => by rw [sum_single distinct]; grind

/-- One edge. `u` and `v` say whether its ends are in S, and `pu` and `pv` whether pending. -/
theorem edge_pays (σ c given left : Nat) (sent : Int) (u v pu pv : Bool)
    (fits : sent.natAbs ≤ c * left) :
    (if u then surplus σ pu pv given left sent else 0)
      + (if v then surplus σ pv pu given left (-sent) else 0)
      + σ * (if (u && !pu) ≠ (v && !pv) then given else 0 : Int) ≤
    (σ + c) * (if u ≠ v then left else 0 : Int) := by
  have lost : σ * given ≤ σ * (given - left) + σ * left := by
    rw [← Nat.mul_add]; exact Nat.mul_le_mul_left _ (by omega)
  cases u <;> cases v <;> cases pu <;> cases pv <;>
    simp [surplus, Int.add_mul, -Int.natCast_mul] <;> (try simp only [← Int.natCast_mul]) <;> omega

theorem flow_proves_expansion {G R : Graph} {φ ε : Rat} {F : Flow} (distinct : G.vertices.Nodup)
    (part : Remainder G R) (given : G.Expands φ) (accepted : checkFlow G R φ ε F = .accepted) :
    R.Expands ε := by
  have present : (fun v => (occurrences R.vertices).getD v 0 != 0) = (decide <| · ∈ R.vertices) :=
    funext fun v => by have := occurrences_eq_zero R.vertices v; grind
  simp only [checkFlow, present, numbersBelow_eq, List.append_nil, and_accepts, each_accepts,
    require_accepts, decide_eq_true_eq] at accepted
  obtain ⟨positive, loads, sends⟩ := accepted
  generalize atTails : totals _ (fun i => (G.edge i).u) _ = tails at sends
  generalize atHeads : totals _ (fun i => (G.edge i).v) _ = heads at sends
  refine (expands_iff R ε).2 fun S light => ?_
  let core (v : Nat) : Bool := (v ∈ R.vertices && S v) && !F.pending.getD v false
  have volume : G.volume core = R.volume core := by
    have same : G.vertices.filter core = R.vertices.filter core := by
      refine ((part.vertices.filter core).eq_of_length_le ?_).symm
      refine ((distinct.sublist List.filter_sublist).length_le_of_subset fun v h => ?_)
      grind
    simp only [Graph.volume, same, part.degree]
  have expanded := (expands_iff G φ).1 given core <| by
    have smaller : (R.volume core : Int) ≤ R.volume S := by
      simp only [volume_eq]; exact sum_le fun v _ => by grind
    have larger : (R.volume (fun _ => true) : Int) ≤ G.volume fun _ => true := by
      simp only [volume_eq, part.degree]; exact sum_sublist part.vertices (by simp)
    omega
  let sent := (sum R.vertices fun v => if S v then tails.getD v 0 else 0)
    + sum R.vertices fun v => if S v then heads.getD v 0 else 0
  have byVertices : (above ε * φ.den * (F.source + F.load) : Int) * R.volume S ≤
      (ε.den * φ.den : Int) * sent + (F.source * above φ * ε.den : Int) * R.volume core := by
    simp only [sent, volume_eq, ← sum_add, mul_sum, part.degree]
    refine sum_le fun v member => ?_
    have := sends v member
    cases inside : S v <;> cases pending : F.pending.getD v false <;>
      simp only [core, inside, pending, member] at this ⊢ <;> grind
  have byEdges : sent + F.source * G.boundary core ≤ (F.source + F.load) * R.boundary S := by
    have remaining := distinct.sublist part.vertices
    simp only [sent, sum_by_end remaining S _ atTails (by simp +contextual [surplus]),
      sum_by_end remaining S _ atHeads (by simp +contextual [surplus])]
    simp only [boundary_by_number, part.size, mul_sum, ← sum_add]
    refine sum_le fun i member => ?_
    have fits : (F.amount.getD i 0).natAbs ≤ F.load * live (· ∈ R.vertices) (R.edge i) := by
      by_cases idle : F.amount.getD i 0 = 0
      · rw [idle]; exact Nat.zero_le _
      · exact loads i (List.mem_filter.2 ⟨member, by simp only [bne_iff_ne.2 idle, Bool.true_or]⟩)
    have pays := edge_pays F.source F.load (G.edge i).copies _ _
      ((G.edge i).u ∈ R.vertices && S (G.edge i).u) ((G.edge i).v ∈ R.vertices && S (G.edge i).v)
      (F.pending.getD (G.edge i).u false) (F.pending.getD (G.edge i).v false) fits
    refine Int.le_trans (Int.add_le_add (by simp) (Int.mul_le_mul_of_nonneg_left ?_ (by omega)))
      (Int.le_trans pays (Int.mul_le_mul_of_nonneg_left ?_ (by omega)))
    · simp only [core]; grind
    · simp only [live, part.ends i]; grind
  have first := Int.mul_le_mul_of_nonneg_left byEdges (Int.natCast_nonneg (ε.den * φ.den))
  have second := Int.ofNat_le.2 (Nat.mul_le_mul_left (F.source * ε.den) expanded)
  simp only [volume, Int.natCast_mul] at first second
  have : (φ.den * (F.source + F.load) : Int) * (above ε * R.volume S) ≤
      φ.den * (F.source + F.load) * (ε.den * R.boundary S) := by grind
  have := Int.le_of_mul_le_mul_left this (Int.mul_pos (by have := φ.den_pos; omega) (by omega))
  exact_mod_cast this

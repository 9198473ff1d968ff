import Verified.Proofs.Sums

/-! The definitions as sums of whole numbers, over the edges and over the adjacency matrix. -/

theorem volume_eq (G : Graph) (S : Nat → Bool) :
    G.volume S = sum G.vertices fun v => if S v then G.degree v else 0 := by
  rw [Graph.volume, cast_sum, sum_filter]

theorem count_eq (G : Graph) (property : Edge → Bool) :
    G.count property = sum G.edges.toList fun e => if property e then e.copies else 0 := by
  rw [Graph.count, cast_sum, sum_filter]

theorem expands_iff (G : Graph) (φ : Rat) :
    G.Expands φ ↔ ∀ S, 2 * G.volume S ≤ G.volume (fun _ => true) →
      above φ * G.volume S ≤ φ.den * G.boundary S := by
  have cleared (a b : Nat) : φ * a ≤ b ↔ above φ * a ≤ φ.den * b := by
    have positive : (0 : Rat) < φ.den := Rat.natCast_pos.2 φ.den_pos
    have numerator : φ * φ.den = φ.num := by
      have := Rat.mkRat_eq_div φ.num φ.den
      rw [Rat.mkRat_self] at this
      grind
    have whole : φ * a ≤ b ↔ φ.num * a ≤ (φ.den * b : Int) := by
      rw [← Rat.intCast_le_intCast]
      simp only [Rat.intCast_mul, Rat.intCast_natCast]
      rw [show (φ.num : Rat) * a = φ.den * (φ * a) by grind]
      exact ⟨fun h => Rat.mul_le_mul_of_nonneg_left h (Rat.le_of_lt positive),
        fun h => Rat.le_of_mul_le_mul_left h positive⟩
    rw [whole, above]
    by_cases sign : 0 ≤ φ.num
    · rw [← Int.ofNat_le]; simp [Int.max_eq_left sign]
    · have := Int.mul_nonpos_of_nonpos_of_nonneg (a := φ.num) (b := a) (by omega) (by omega)
      have : φ.num.toNat = 0 := by omega
      simp only [this, ← Int.natCast_mul]; omega
  simp only [Graph.Expands, cleared]

/-- More edges do no harm. -/
theorem expands_of_boundary_le {G H : Graph} {φ : Rat} (vertices : H.vertices = G.vertices)
    (degree : H.degree = G.degree) (fewer : ∀ S, H.boundary S ≤ G.boundary S)
    (expands : H.Expands φ) : G.Expands φ := by
  simp only [expands_iff, Graph.volume, vertices, degree] at expands ⊢
  exact fun S light => Nat.le_trans (expands S light) (Nat.mul_le_mul_left _ (fewer S))

theorem joining_comm (edges : List Edge) (i j : Nat) : joining edges i j = joining edges j i :=
  sum_congr fun e _ => by grind

theorem joining_nonneg (edges : List Edge) (i j : Nat) : 0 ≤ joining edges i j :=
  sum_nonneg fun e _ => by grind

/-- The edges between those of `vertices` that are in `S` and those that are not. -/
def across (edges : List Edge) (S : Nat → Bool) (vertices : List Nat) : Int :=
  sum vertices fun i => sum vertices fun j => if S i && !S j then joining edges i j else 0

theorem boundary_eq_across {G : Graph} (distinct : G.vertices.Nodup) (S : Nat → Bool) :
    G.boundary S = across G.edges.toList S G.vertices := by
  have single (u v : Nat) (x : Int) :
      (sum G.vertices fun i => sum G.vertices fun j => if u = i ∧ v = j then x else 0) =
        if u ∈ G.vertices ∧ v ∈ G.vertices then x else 0 := by
    calc _ = sum G.vertices fun i =>
            if u = i then sum G.vertices fun j => if v = j then x else 0 else 0 :=
          sum_congr fun i _ => by by_cases h : u = i <;> simp [h]
      _ = _ := by simp only [sum_single distinct]; grind
  rw [Graph.boundary, count_eq, across]
  induction G.edges.toList with
  | nil => simp [joining]
  | cons e edges ih =>
    have split (i j : Nat) : (if S i && !S j then joining (e :: edges) i j else 0) =
        (if e.u = i ∧ e.v = j then (if S e.u && !S e.v then e.copies else 0 : Int) else 0)
        + (if e.v = i ∧ e.u = j then (if S e.v && !S e.u then e.copies else 0 : Int) else 0)
        + if S i && !S j then joining edges i j else 0 := by
      simp only [joining, sum_cons]; grind
    simp only [split, sum_add, single, sum_cons, ih]
    grind

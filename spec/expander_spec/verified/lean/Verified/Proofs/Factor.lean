import Verified.Proofs.Expansion
import Verified.Proofs.Words

/-!
A factor proves expansion, with no eigenvalue. For a set S take the vector x that is vol(V∖S) on S
and −vol(S) elsewhere. Then d·x = 0, and xᵀ(L − 2φ·D)x ≥ 0 is the claim about S.
-/

/-- xᵀ·M·x -/
def form (V : List Nat) (M : Nat → Nat → Int) (x : Nat → Int) : Int :=
  sum V fun i => sum V fun j => M i j * (x i * x j)

/-- A symmetric matrix is at least the diagonal one of its rows' margins of dominance. -/
theorem form_ge_margins {V : List Nat} {M : Nat → Nat → Int} (x : Nat → Int)
    (symmetric : ∀ i ∈ V, ∀ j ∈ V, M i j = M j i) :
    0 ≤ form V M x + sum V fun i => sum V fun j => burden i j (M i j) * (x i * x i) := by
  have swapped : (sum V fun i => sum V fun j => burden i j (M i j) * (x j * x j)) =
      sum V fun i => sum V fun j => burden i j (M i j) * (x i * x i) := by
    rw [sum_comm]
    exact sum_congr fun i hi => sum_congr fun j hj => by grind [burden]
  have : 0 ≤ sum V fun i => sum V fun j => M i j * (x i * x j) + M i j * (x i * x j)
      + burden i j (M i j) * (x i * x i) + burden i j (M i j) * (x j * x j) := by
    refine sum_nonneg fun i _ => sum_nonneg fun j _ => ?_
    have same := Int.mul_nonneg (Int.natCast_nonneg (M i j).natAbs) (square_nonneg (x i + x j))
    have other := Int.mul_nonneg (Int.natCast_nonneg (M i j).natAbs) (square_nonneg (x i - x j))
    unfold burden
    split
    · subst j; simp only [Int.neg_mul]; omega
    · obtain sign | sign := Int.natAbs_eq (M i j) <;>
        generalize ((M i j).natAbs : Int) = size at * <;> rw [sign] <;> grind
  simp only [sum_add] at this
  rw [form]; omega

theorem form_product (V : List Nat) (a x : Nat → Int) :
    form V (fun i j => a i * a j) x = sum V (fun i => a i * x i) * sum V fun i => a i * x i := by
  rw [sum_mul_sum]
  exact sum_congr fun i _ => sum_congr fun j _ => by grind

theorem form_gram_nonneg (V K : List Nat) (R : Nat → Nat → Int) (x : Nat → Int) :
    0 ≤ form V (fun i j => sum K fun k => R i k * R j k) x := by
  induction K with
  | nil => simp [form]
  | cons k K ih =>
    have := form_product V (R · k) x ▸ square_nonneg (sum V fun i => R i k * x i)
    simp only [form, sum_cons, Int.add_mul, sum_add] at *
    omega

/-- xᵀ·L·x -/
def energy (G : Graph) (x : Nat → Int) : Int :=
  sum G.vertices fun i => sum G.vertices fun j =>
    joining G.edges.toList i j * (x i * x i - x i * x j)

theorem factor_bounds_energy {G : Graph} {φ : Rat} {F : Factor}
    (accepted : checkFactor G φ F = .accepted) (x : Nat → Int)
    (orthogonal : (sum G.vertices fun i => G.degree i * x i) = 0) :
    2 * above φ * (sum G.vertices fun i => G.degree i * (x i * x i)) ≤ φ.den * energy G x := by
  have near (i j : Nat) : joining (G.edges.toList.filter fun e => e.u = i ∨ e.v = i) i j =
      joining G.edges.toList i j := by
    rw [joining, sum_filter]; exact sum_congr fun e _ => by grind
  simp only [checkFactor, Factor.entry, near, and_accepts, each_accepts, require_accepts,
    decide_eq_true_eq] at accepted
  obtain ⟨scaled, small, dominant⟩ := accepted
  obtain ⟨n, wide⟩ := exists_width F.row G.vertices
  let M := F.entry G.degree G.edges.toList
  let gram (i j : Nat) := sum (List.range n) fun k => (F.row i).value k * (F.row j).value k
  have entry (i) (hi : i ∈ G.vertices) (j) (hj : j ∈ G.vertices) :
      M i j = F.lift * G.degree i * G.degree j - F.scale * joining G.edges.toList i j - gram i j :=
    congrArg (_ - ·) <| Row.dot_eq (fun w h => ⟨small i hi w h, wide i hi w h⟩)
      fun w h => ⟨small j hj w h, wide j hj w h⟩
  have margins := form_ge_margins (V := G.vertices) (M := M) x fun i hi j hj => by
    have : gram i j = gram j i := sum_congr fun k _ => Int.mul_comm ..
    rw [entry i hi j hj, entry j hj i hi, joining_comm, this]; grind
  let spare (i : Nat) := sum G.vertices fun j =>
    F.scale * joining G.edges.toList i j - burden i j (M i j)
  have identity : (sum G.vertices fun i => x i * x i * spare i) + form G.vertices gram x
      + (form G.vertices M x
        + sum G.vertices fun i => sum G.vertices fun j => burden i j (M i j) * (x i * x i)) =
      F.scale * energy G x + F.lift * form G.vertices (fun i j => G.degree i * G.degree j) x := by
    simp only [spare, form, energy, mul_sum, ← sum_add]
    exact sum_congr fun i hi => sum_congr fun j hj => by rw [entry i hi j hj]; grind
  rw [form_product _ (fun i => G.degree i), orthogonal] at identity
  have positive : 0 ≤ form G.vertices gram x := form_gram_nonneg ..
  refine Int.le_of_mul_le_mul_left (a := F.scale) ?_ (by omega)
  calc _ ≤ φ.den * sum G.vertices fun i => x i * x i * spare i := by
        simp only [mul_sum]
        refine sum_le fun i hi => ?_
        have row : 2 * above φ * F.scale * G.degree i ≤ φ.den * spare i := dominant i hi
        have := Int.mul_le_mul_of_nonneg_left row (square_nonneg (x i))
        grind
    _ ≤ φ.den * (F.scale * energy G x) := Int.mul_le_mul_of_nonneg_left (by omega) (by omega)
    _ = _ := by ac_rfl

theorem sum_two_values (G : Graph) (S : Nat → Bool) (a b : Int) :
    (sum G.vertices fun i => G.degree i * if S i then a else b) =
      (a - b) * G.volume S + b * G.volume fun _ => true := by
  simp only [volume_eq, mul_sum, ← sum_add]
  exact sum_congr fun i _ => by grind

theorem energy_two_values {G : Graph} (distinct : G.vertices.Nodup) (S : Nat → Bool) (a b : Int) :
    energy G (fun i => if S i then a else b) = (a - b) * (a - b) * G.boundary S := by
  have swapped : across G.edges.toList S G.vertices = sum G.vertices fun i =>
      sum G.vertices fun j => if S j && !S i then joining G.edges.toList i j else 0 := by
    rw [sum_comm]; exact sum_congr fun i _ => sum_congr fun j _ => by rw [joining_comm]
  suffices energy G (fun i => if S i then a else b) =
      a * (a - b) * across G.edges.toList S G.vertices
        + b * (b - a) * across G.edges.toList S G.vertices by
    rw [this, boundary_eq_across distinct]; grind
  conv => rhs; rhs; rw [swapped]
  simp only [energy, across, mul_sum, ← sum_add]
  exact sum_congr fun i _ => sum_congr fun j _ => by cases S i <;> cases S j <;> simp <;> grind

theorem factor_proves_expansion {G : Graph} {φ : Rat} {F : Factor} (distinct : G.vertices.Nodup)
    (accepted : checkFactor G φ F = .accepted) : G.Expands φ := by
  refine (expands_iff G φ).2 fun S light => ?_
  generalize hs : G.volume S = side at light ⊢
  generalize hw : G.volume (fun _ => true) = whole at light
  by_cases empty : side = 0
  · simp [empty]
  have bound := factor_bounds_energy accepted (fun i => if S i then whole - side else -side)
    (by rw [sum_two_values, hs, hw]; grind)
  have squares (i : Nat) (a b : Int) :
      (if S i then a else b) * (if S i then a else b) = if S i then a * a else b * b := by
    split <;> rfl
  simp only [squares] at bound
  rw [energy_two_values distinct, sum_two_values, hs, hw] at bound
  have heavier : (0 : Int) ≤ above φ * side * whole * (whole - 2 * side) :=
    Int.mul_nonneg (by exact_mod_cast Nat.zero_le _) (by omega)
  have : (whole * whole : Int) * (above φ * side) ≤ whole * whole * (φ.den * G.boundary S) := by
    grind
  exact_mod_cast Int.le_of_mul_le_mul_left this (Int.mul_pos (by omega) (by omega))

import Verified.Checker.Factor
import Verified.Proofs.Sums

/-! Products of rows are exact, although they are taken in machine words. -/

/-- The value of an entry. -/
def word (a : Array Int32) (k : Nat) : Int := (a.getD k 0).toInt

def Row.value (row : Row) (k : Nat) : Int := radix * word row.high k + word row.low k

theorem square_nonneg (x : Int) : 0 ≤ x * x := by
  rw [← Int.natAbs_mul_self]; omega

theorem sum_range_of_zero {f : Nat → Int} {n m : Nat} (within : n ≤ m)
    (zero : ∀ k, n ≤ k → f k = 0) : sum (List.range m) f = sum (List.range n) f := by
  induction within with
  | refl => rfl
  | step h ih => simp [List.range_succ, sum_append, ih, zero _ h]

theorem word_past_end {a : Array Int32} {k : Nat} (past : a.size ≤ k) : word a k = 0 := by
  simp [word, past]

theorem wordProduct_eq (a b : Array Int32) (n : Nat) (ha : n ≤ a.size) (hb : n ≤ b.size)
    (before : Int64) : wordProduct a b n ha hb before =
      before + Int64.ofInt (sum (List.range n) fun k => word a k * word b k) := by
  induction n generalizing before with
  | zero => simp [wordProduct]
  | succ n ih =>
    have widened (c : Array Int32) (h : n < c.size) : Int64.ofInt (word c n) = c[n].toInt64 := by
      simp [word, h]
    simp only [wordProduct, ih, List.range_succ, sum_append, sum_cons, sum_nil, Int.add_zero,
      Int64.ofInt_add, Int64.ofInt_mul, widened a ha, widened b hb]
    ac_rfl

/-- No overflow, since 2·|x·y| ≤ x² + y². -/
theorem dot_eq {a b : Array Int32} {n : Nat} (ha : squaredLength a < 2 ^ 63 ∧ a.size ≤ n)
    (hb : squaredLength b < 2 ^ 63 ∧ b.size ≤ n) :
    dot a b = sum (List.range n) fun k => word a k * word b k := by
  have padded {c : Array Int32} (h : c.size ≤ n) :
      (sum (List.range n) fun k => word c k * word c k) = squaredLength c :=
    sum_range_of_zero h fun k past => by simp [word_past_end past]
  have bounded (sign : Int) (unit : sign * sign = 1) :
      2 * sign * (sum (List.range n) fun k => word a k * word b k) ≤
        squaredLength a + squaredLength b := by
    rw [← padded ha.2, ← padded hb.2, ← sum_add, mul_sum]
    exact sum_le fun k _ => by have := square_nonneg (word a k - sign * word b k); grind
  have upper := bounded 1 rfl
  have lower := bounded (-1) rfl
  have shorter := sum_range_of_zero (f := fun k => word a k * word b k)
    (show min a.size b.size ≤ n by omega) fun k past => by
      obtain past | past : a.size ≤ k ∨ b.size ≤ k := by omega
      all_goals simp [word_past_end past]
  rw [dot, wordProduct_eq, Int64.zero_add, ← shorter]
  exact Int64.toInt_ofInt_of_le (by omega) (by omega)

theorem Row.dot_eq {a b : Row} {n : Nat}
    (ha : ∀ words ∈ [a.high, a.low], squaredLength words < 2 ^ 63 ∧ words.size ≤ n)
    (hb : ∀ words ∈ [b.high, b.low], squaredLength words < 2 ^ 63 ∧ words.size ≤ n) :
    a.dot b = sum (List.range n) fun k => a.value k * b.value k := by
  simp only [List.forall_mem_cons] at ha hb
  simp only [Row.dot, _root_.dot_eq ha.1 hb.1, _root_.dot_eq ha.1 hb.2.1,
    _root_.dot_eq ha.2.1 hb.1, _root_.dot_eq ha.2.1 hb.2.1, mul_sum, ← sum_add]
  exact sum_congr fun k _ => by simp only [Row.value]; grind

/-- Some width holds every row. -/
theorem exists_width (row : Nat → Row) (vertices : List Nat) :
    ∃ n, ∀ i ∈ vertices, ∀ words ∈ [(row i).high, (row i).low], words.size ≤ n := by
  induction vertices with
  | nil => simp
  | cons v rest ih =>
    obtain ⟨n, wide⟩ := ih
    exact ⟨n + (row v).high.size + (row v).low.size, by grind⟩

import Verified.Checker.Cuts
import Verified.Proofs.Expansion

/-! The search follows any given set to a leaf, unless it stops early with good reason. -/

theorem addCrossing_eq (edges : List Edge) (S : Nat → Bool) (v cut : Nat) (placed : List Nat) :
    addCrossing (S v) cut (placed.map fun u => (joining edges v u).toNat) (placed.map S) =
      cut + sum placed fun u => if S u = S v then 0 else joining edges v u := by
  induction placed generalizing cut with
  | nil => simp [addCrossing]
  | cons u placed ih =>
    have := joining_nonneg edges v u
    simp only [List.map_cons, addCrossing, ih, sum_cons]
    split <;> omega

theorem across_cons (edges : List Edge) (S : Nat → Bool) (v : Nat) (placed : List Nat) :
    across edges S (v :: placed) =
      across edges S placed + sum placed fun u => if S u = S v then 0 else joining edges v u := by
  have both : (sum placed fun u => if S u = S v then 0 else joining edges v u) =
      sum placed fun u => (if S v && !S u then joining edges v u else 0)
        + if S u && !S v then joining edges u v else 0 :=
    sum_congr fun u _ => by rw [joining_comm edges u v]; cases S u <;> cases S v <;> simp
  simp only [both, across, sum_cons, sum_add]
  grind

/-- `inside` and `out` are the set's whole volume and boundary. -/
theorem search_covers (G : Graph) (S : Nat → Bool) (p q half : Nat) (left : List Nat) :
    ∀ (placed listed : List Nat) (volume cut : Nat),
      volume = ((placed.filter S).map G.degree).sum → cut = across G.edges.toList S placed →
      ∃ inside out : Nat, inside = (((left.reverse ++ placed).filter S).map G.degree).sum ∧
        out = across G.edges.toList S (left.reverse ++ placed) ∧ volume ≤ inside ∧ cut ≤ out ∧
        (search p q half (placings G placed left) (placed.map S) listed volume cut = .accepted →
          inside ≤ half → p * inside ≤ q * out) := by
  have early {inside cut out : Nat} (light : inside ≤ half) (enough : p * half ≤ q * cut)
      (grows : cut ≤ out) : p * inside ≤ q * out :=
    Nat.le_trans (Nat.mul_le_mul_left p light) (Nat.le_trans enough (Nat.mul_le_mul_left q grows))
  induction left with
  | nil =>
    refine fun placed listed volume cut hv hc => ⟨volume, cut, hv, hc, by omega, by omega, ?_⟩
    intro accepted light
    rw [placings, search] at accepted
    split at accepted
    · exact early (cut := cut) light (by omega) (by omega)
    · simpa using accepted
  | cons v left ih =>
    intro placed listed volume cut hv hc
    have step := addCrossing_eq G.edges.toList S v cut placed
    have grows : 0 ≤ sum placed fun u => if S u = S v then 0 else joining G.edges.toList v u :=
      sum_nonneg fun u _ => by have := joining_nonneg G.edges.toList v u; omega
    obtain ⟨inside, out, hi, ho, heavier, wider, covered⟩ :=
      ih (v :: placed) (if S v then v :: listed else listed)
        (if S v then volume + G.degree v else volume) _ (by grind)
        (by rw [across_cons, ← hc]; exact step)
    refine ⟨inside, out, by simpa using hi, by simpa using ho, by grind, by omega, ?_⟩
    intro accepted light
    rw [placings, search] at accepted
    split at accepted
    · exact early (cut := cut) light (by grind) (by omega)
    · rw [and_accepts] at accepted
      exact covered (by cases h : S v <;> simp [h, accepted]) light

theorem cuts_prove_expansion {G : Graph} {φ : Rat} (distinct : G.vertices.Nodup)
    (accepted : checkCuts G φ = .accepted) : G.Expands φ := by
  refine (expands_iff G φ).2 fun S light => ?_
  obtain ⟨inside, out, hi, ho, -, -, covered⟩ :=
    search_covers G S (above φ) φ.den (G.volume (fun _ => true) / 2) G.vertices.reverse
      [] [] 0 0 rfl rfl
  simp only [List.reverse_reverse, List.append_nil, ← boundary_eq_across distinct] at hi ho
  obtain rfl : inside = G.volume S := hi
  obtain rfl : out = G.boundary S := by omega
  exact covered accepted (by omega)

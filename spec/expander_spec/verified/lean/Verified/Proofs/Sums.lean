import Verified.Checker.Basic

/-! What verdicts, sums and tables compute. -/

variable {α β : Type}

@[simp] theorem require_accepts {test : Bool} {fault : Fault} :
    require test fault = .accepted ↔ test = true := by
  cases test <;> simp [require]

@[simp] theorem and_accepts {a b : Verdict} :
    (a ;; b) = .accepted ↔ a = .accepted ∧ b = .accepted := by
  cases a <;> simp [Verdict.and]

@[simp] theorem each_accepts {items : List α} {test : α → Verdict} :
    each items test = .accepted ↔ ∀ item ∈ items, test item = .accepted := by
  induction items <;> simp [each, *]

@[simp] theorem locate_accepts {a : Verdict} {place : Fault → Fault} :
    a.locate place = .accepted ↔ a = .accepted := by
  cases a <;> simp [Verdict.locate]

@[simp] theorem sum_nil (f : α → Int) : sum [] f = 0 := rfl

@[simp] theorem sum_cons (x : α) (xs : List α) (f : α → Int) :
    sum (x :: xs) f = f x + sum xs f := by
  have shift (start : Int) : xs.foldl (fun a y => a + f y) start = start + sum xs f := by
    induction xs generalizing start with
    | nil => simp
    | cons y ys ih => rw [sum, List.foldl_cons, List.foldl_cons, ih, ih]; omega
  rw [sum, List.foldl_cons, shift]; omega

@[simp] theorem sum_zero (xs : List α) : sum xs (fun _ => 0) = 0 := by
  induction xs <;> simp [*]

theorem sum_append (xs ys : List α) (f : α → Int) : sum (xs ++ ys) f = sum xs f + sum ys f := by
  induction xs <;> simp [*, Int.add_assoc]

theorem sum_map (xs : List α) (g : α → β) (f : β → Int) :
    sum (xs.map g) f = sum xs fun x => f (g x) := by
  induction xs <;> simp [*]

theorem sum_filter (xs : List α) (p : α → Bool) (f : α → Int) :
    sum (xs.filter p) f = sum xs fun x => if p x then f x else 0 := by
  induction xs with
  | nil => rfl
  | cons x xs ih => cases h : p x <;> simp [h, ih]

theorem sum_le {xs : List α} {f g : α → Int} (h : ∀ x ∈ xs, f x ≤ g x) : sum xs f ≤ sum xs g := by
  induction xs with
  | nil => simp
  | cons x xs ih => simp at h ⊢; exact Int.add_le_add h.1 (ih h.2)

theorem sum_congr {xs : List α} {f g : α → Int} (h : ∀ x ∈ xs, f x = g x) : sum xs f = sum xs g :=
  Int.le_antisymm (sum_le fun x hx => Int.le_of_eq (h x hx))
    (sum_le fun x hx => Int.le_of_eq (h x hx).symm)

theorem sum_nonneg {xs : List α} {f : α → Int} (h : ∀ x ∈ xs, 0 ≤ f x) : 0 ≤ sum xs f := by
  simpa using sum_le h

theorem sum_sublist {xs ys : List α} {f : α → Int} (sub : xs.Sublist ys) (h : ∀ x, 0 ≤ f x) :
    sum xs f ≤ sum ys f := by
  induction sub with
  | slnil => simp
  | cons x _ ih => have := h x; simp; omega
  | cons_cons x _ ih => simpa using ih

theorem sum_add (xs : List α) (f g : α → Int) :
    sum xs (fun x => f x + g x) = sum xs f + sum xs g := by
  induction xs <;> simp [*]; omega

theorem sum_sub (xs : List α) (f g : α → Int) :
    sum xs (fun x => f x - g x) = sum xs f - sum xs g := by
  induction xs <;> simp [*]; omega

theorem mul_sum (k : Int) (xs : List α) (f : α → Int) : k * sum xs f = sum xs fun x => k * f x := by
  induction xs <;> simp [*, Int.mul_add]

theorem sum_comm (xs : List α) (ys : List β) (f : α → β → Int) :
    (sum xs fun x => sum ys fun y => f x y) = sum ys fun y => sum xs fun x => f x y := by
  induction xs <;> simp [*, sum_add]

theorem sum_mul_sum (xs : List α) (f g : α → Int) :
    sum xs f * sum xs g = sum xs fun x => sum xs fun y => f x * g y := by
  rw [Int.mul_comm, mul_sum]
  exact sum_congr fun x _ => by rw [Int.mul_comm, mul_sum]

/-- Of a sum over distinct vertices, only one term is left. -/
theorem sum_single {xs : List Nat} (distinct : xs.Nodup) (u : Nat) (f : Nat → Int) :
    sum xs (fun v => if u = v then f v else 0) = if u ∈ xs then f u else 0 := by
  induction xs with
  | nil => simp
  | cons x xs ih => simp at distinct; simp [ih distinct.2]; grind

theorem cast_sum (xs : List α) (f : α → Nat) : ((xs.map f).sum : Nat) = sum xs fun x => f x := by
  induction xs <;> simp [*]

theorem numbersBelow_eq (n : Nat) (later : List Nat) (property : Nat → Bool) :
    numbersBelow n later property = (List.range n).filter property ++ later := by
  induction n generalizing later with
  | zero => rfl
  | succ n ih => cases h : property n <;> simp [numbersBelow, ih, List.range_succ, h]

theorem getD_update (blank : β) (table : Array β) (key j : Nat) (change : β → β) :
    (update blank table key change).getD j blank =
      if key = j then change (table.getD j blank) else table.getD j blank := by
  simp only [update, Array.getD_eq_getD_getElem?, Array.getElem?_modify]
  grind

theorem getD_totals (items : List α) (key : α → Nat) (term : α → Int) (j : Nat) :
    (totals items key term).getD j 0 = sum items fun x => if key x = j then term x else 0 := by
  suffices ∀ start : Array Int,
      (items.foldl (fun table x => update 0 table (key x) (· + term x)) start).getD j 0 =
        start.getD j 0 + sum items fun x => if key x = j then term x else 0 by
    rw [totals, this]; simp
  induction items with
  | nil => simp
  | cons x xs ih => intro start; rw [List.foldl_cons, ih, getD_update, sum_cons]; omega

theorem getD_groups (items : List α) (key : α → Nat) (j : Nat) :
    (groups items key).getD j [] = items.filter fun x => key x = j := by
  induction items with
  | nil => simp [groups]
  | cons x xs ih => rw [groups] at ih ⊢; rw [List.foldr_cons, getD_update, ih]; grind

theorem getD_occurrences (vertices : List Nat) (v : Nat) :
    (occurrences vertices).getD v 0 = vertices.count v := by
  rw [occurrences, getD_totals]
  induction vertices with
  | nil => rfl
  | cons x xs ih => rw [sum_cons, ih]; grind

theorem occurrences_eq_zero (vertices : List Nat) (v : Nat) :
    (occurrences vertices).getD v 0 = 0 ↔ v ∉ vertices := by
  rw [getD_occurrences, ← List.count_eq_zero]; omega

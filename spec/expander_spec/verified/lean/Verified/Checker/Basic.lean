import Verified.Definitions

/-! Verdicts, sums and tables. Every test of the checker is one `require`. -/

/-- Why a certificate is rejected, and where. -/
structure Fault where
  reason : String
  vertices : List Nat := []
  edge : Option Nat := none
  step : Option Nat := none
  run : Option Nat := none
  cluster : Option Nat := none

inductive Verdict where
  | accepted
  | rejected (fault : Fault)

@[macro_inline] def require (test : Bool) (fault : Fault) : Verdict :=
  if test then .accepted else .rejected fault

/-- The first rejection of the two. -/
@[macro_inline] def Verdict.and (first second : Verdict) : Verdict :=
  match first with
  | .accepted => second
  | .rejected fault => .rejected fault

infixr:20 " ;; " => Verdict.and

@[specialize] def each {α : Type} (items : List α) (test : α → Verdict) : Verdict :=
  match items with
  | [] => .accepted
  | item :: rest => test item ;; each rest test

/-- Adds to a rejection where it happened. -/
@[inline] def Verdict.locate (verdict : Verdict) (place : Fault → Fault) : Verdict :=
  match verdict with
  | .accepted => .accepted
  | .rejected fault => .rejected (place fault)

@[inline] def sum {α : Type} (items : List α) (term : α → Int) : Int :=
  items.foldl (fun before item => before + term item) 0

/-- The numbers below `n` that have a property, and then `later`. -/
@[specialize] def numbersBelow (n : Nat) (later : List Nat) (property : Nat → Bool) : List Nat :=
  match n with
  | 0 => later
  | n + 1 => numbersBelow n (if property n then n :: later else later) property

/-- Changes one entry of a table in which all that is missing is `blank`. -/
@[inline] def update {β : Type} (blank : β) (table : Array β) (key : Nat) (change : β → β) :=
  let grown := if key < table.size then table else table ++ .replicate (key + 1 - table.size) blank
  grown.modify key change

/-- For each key, the sum over the items that have it. -/
@[inline] def totals {α : Type} (items : List α) (key : α → Nat) (term : α → Int) : Array Int :=
  items.foldl (fun table item => update 0 table (key item) (· + term item)) #[]

/-- For each key, the items that have it. -/
@[inline] def groups {α : Type} (items : List α) (key : α → Nat) : Array (List α) :=
  items.foldr (fun item table => update [] table (key item) (item :: ·)) #[]

/-- How often each vertex is listed. -/
def occurrences (vertices : List Nat) : Array Int := totals vertices id fun _ => 1

/-- An expansion is `above φ / φ.den`. One below 0 says no more than 0 does. -/
def above (φ : Rat) : Nat := φ.num.toNat

/-- The number of edges between two vertices: an entry of the adjacency matrix. -/
def joining (edges : List Edge) (i j : Nat) : Int :=
  sum edges fun e =>
    (if e.u = i ∧ e.v = j then e.copies else 0) + (if e.v = i ∧ e.u = j then e.copies else 0)

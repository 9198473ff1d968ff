import Verified.Checker.Basic

/-!
The test that s·(L − 2φ·D) + r·d·dᵀ − R·Rᵀ is diagonally dominant.

R·Rᵀ takes billions of products, and Lean's `Int` is slow past 32 bits. So a row is kept as two
vectors of machine words, and the checker makes sure that no product of two of them overflows.
-/

/-- The vector `radix · high + low`. Entries past the end are 0. -/
structure Row where
  (high low : Array Int32)

def radix : Int := 2 ^ 26

structure Factor where
  /-- s -/
  scale : Nat
  /-- r -/
  lift : Nat
  /-- The row of R for each vertex. -/
  row : Nat → Row

def wordProduct (a b : Array Int32) : (k : Nat) → k ≤ a.size → k ≤ b.size → Int64 → Int64
  | 0, _, _, before => before
  | k + 1, _, _, before =>
    wordProduct a b k (by omega) (by omega) (before + a[k].toInt64 * b[k].toInt64)

def dot (a b : Array Int32) : Int :=
  (wordProduct a b (min a.size b.size) (by omega) (by omega) 0).toInt

def Row.dot (a b : Row) : Int :=
  radix * (radix * _root_.dot a.high b.high + _root_.dot a.high b.low + _root_.dot a.low b.high)
    + _root_.dot a.low b.low

def squaredLength (a : Array Int32) : Int :=
  sum (List.range a.size) fun k => (a.getD k 0).toInt * (a.getD k 0).toInt

/-- An entry of r·d·dᵀ − s·A − R·Rᵀ, for the adjacency matrix A. -/
def Factor.entry (F : Factor) (degree : Nat → Nat) (edges : List Edge) (i j : Nat) : Int :=
  F.lift * degree i * degree j - F.scale * joining edges i j - (F.row i).dot (F.row j)

/-- What an entry takes from its row's dominance. -/
def burden (i j : Nat) (entry : Int) : Int := if i = j then -entry else entry.natAbs

def checkFactor (G : Graph) (φ : Rat) (F : Factor) : Verdict :=
  let edges := G.edges.toList
  require (0 < F.scale) { reason := "the factor's scale is 0" } ;;
  (each G.vertices fun i => each [(F.row i).high, (F.row i).low] fun words =>
    require (squaredLength words < 2 ^ 63)
      { reason := "a row of the factor has too large numbers", vertices := [i] }) ;;
  each G.vertices fun i =>
    let near := edges.filter fun e => e.u = i ∨ e.v = i
    let spare := sum G.vertices fun j =>
      F.scale * joining near i j - burden i j (F.entry G.degree near i j)
    require (2 * above φ * F.scale * G.degree i ≤ φ.den * spare)
      { reason := "the factor leaves a row that is not diagonally dominant", vertices := [i] }

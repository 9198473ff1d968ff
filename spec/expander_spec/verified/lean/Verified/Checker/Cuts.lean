import Verified.Checker.Basic

/-! Every cut of a small graph, by putting one vertex after another inside or outside. -/

/-- A vertex, its degree, and its edges to each vertex that is placed before it, latest first. -/
structure Placing where
  (vertex degree : Nat)
  edges : List Nat

def placings (G : Graph) (placed : List Nat) : List Nat → List Placing
  | [] => []
  | v :: rest =>
    ⟨v, G.degree v, placed.map fun u => (joining G.edges.toList v u).toNat⟩
      :: placings G (v :: placed) rest

/-- Adds to `cut` the edges to those placed vertices that are not on `side`. -/
def addCrossing (side : Bool) (cut : Nat) : List Nat → List Bool → Nat
  | edges :: more, other :: sides =>
    addCrossing side (if other = side then cut else cut + edges) more sides
  | _, _ => cut

/-- The claim is `p / q`. A branch ends early if its set is too heavy or has enough edges out. -/
def search (p q half : Nat) (left : List Placing) (sides : List Bool) (inside : List Nat)
    (volume cut : Nat) : Verdict :=
  if half < volume ∨ p * half ≤ q * cut then .accepted else
  match left with
  | [] =>
    require (p * volume ≤ q * cut)
      { reason := "a cut is sparser than the claimed expansion", vertices := inside }
  | next :: left =>
    search p q half left (false :: sides) inside volume (addCrossing false cut next.edges sides) ;;
    search p q half left (true :: sides) (next.vertex :: inside) (volume + next.degree)
      (addCrossing true cut next.edges sides)

def checkCuts (G : Graph) (φ : Rat) : Verdict :=
  search (above φ) φ.den (G.volume (fun _ => true) / 2) (placings G [] G.vertices.reverse) [] [] 0 0

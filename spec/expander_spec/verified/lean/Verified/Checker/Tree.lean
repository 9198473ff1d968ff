import Std.Data.HashSet
import Verified.Checker.Basic

/-! A connected graph has one edge out of every set. A spanning tree shows that it is connected. -/

/-- The vertices that have an edge to one of lower rank. -/
def attached (G : Graph) (rank : Nat → Nat) : Std.HashSet Nat :=
  let present := Std.HashSet.ofList G.vertices
  .ofList <| G.edges.toList.filterMap fun e =>
    if 0 < e.copies ∧ e.u ∈ present ∧ e.v ∈ present ∧ rank e.u ≠ rank e.v then
      some (if rank e.u < rank e.v then e.v else e.u)
    else none

def checkTree (G : Graph) (φ : Rat) (root : Nat) (rank : Nat → Nat) : Verdict :=
  let attached := attached G rank
  require (above φ * (G.volume (fun _ => true) / 2) ≤ φ.den)
    { reason := "being connected gives less than the claimed expansion" } ;;
  each G.vertices fun v =>
    require (v = root ∨ v ∈ attached)
      { reason := "a vertex has no edge to an earlier one of the tree", vertices := [v] }

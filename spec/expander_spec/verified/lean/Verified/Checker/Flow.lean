import Verified.Checker.Basic

/-!
One flow shows that a remainder `R` of a φ-expander `G` has expansion ε.

Each vertex of the remainder is core or pending. With a source σ and a load c:

* no edge carries more than c, and one that is gone carries nothing;
* a core vertex v sends out at least σ·(edges that it has lost) + (ε·(σ + c) − σ·φ)·d(v);
* a pending vertex v sends out at least σ·(its edges to the core) + ε·(σ + c)·d(v).
-/

structure Flow where
  (source load : Nat)
  /-- By the edge's number, from `u` to `v`, over all of its copies. -/
  amount : Array Int
  pending : Array Bool

@[inline] def Graph.edge (G : Graph) (i : Nat) : Edge := G.edges.getD i ⟨0, 0, 0⟩

/-- The copies of an edge that are in the remainder. -/
@[inline] def live (present : Nat → Bool) (e : Edge) : Nat :=
  if present e.u && present e.v then e.copies else 0

/-- What one end sends along an edge, less the source that the edge gives it. -/
@[inline] def surplus (σ : Nat) (isPending otherIsPending : Bool) (given left : Nat) (sent : Int) :=
  sent - (σ * (if isPending then (if otherIsPending then 0 else left) else given - left) : Nat)

def checkFlow (G R : Graph) (φ ε : Rat) (F : Flow) : Verdict :=
  let listed := occurrences R.vertices
  let left i := live (fun v => listed.getD v 0 != 0) (R.edge i)
  let pending v := F.pending.getD v false
  -- Any other edge carries nothing and gives no source.
  let numbers := numbersBelow G.edges.size [] fun i =>
    F.amount.getD i 0 != 0 || left i != (G.edge i).copies
      || pending (G.edge i).u || pending (G.edge i).v
  let atTails := totals numbers (fun i => (G.edge i).u) fun i =>
    let e := G.edge i
    surplus F.source (pending e.u) (pending e.v) e.copies (left i) (F.amount.getD i 0)
  let atHeads := totals numbers (fun i => (G.edge i).v) fun i =>
    let e := G.edge i
    surplus F.source (pending e.v) (pending e.u) e.copies (left i) (-F.amount.getD i 0)
  -- The two inequalities, multiplied by both denominators.
  let unit : Int := ε.den * φ.den
  let ofPending : Int := above ε * φ.den * (F.source + F.load)
  let ofCore : Int := ofPending - F.source * above φ * ε.den
  require (0 < F.source + F.load) { reason := "the flow's source and load are both 0" } ;;
  (each numbers fun i =>
    require ((F.amount.getD i 0).natAbs ≤ F.load * left i)
      { reason := if left i = 0 then "an edge that is gone carries flow"
                  else "an edge carries more than the load"
        edge := i, vertices := [(G.edge i).u, (G.edge i).v] }) ;;
  each R.vertices fun v =>
    let sent := atTails.getD v 0 + atHeads.getD v 0
    require ((if pending v then ofPending else ofCore) * G.degree v ≤ unit * sent)
      { reason := s!"a {if pending v then "pending" else "core"} vertex sends out too little"
        vertices := [v] }

/-!
# What an accepted certificate means

`Theorem.lean` proves that if the checker accepts, then `Statement.Holds`, at the end of this page.

To read Lean: `Nat` is 0, 1, 2, ... and `Rat` is the fractions, both exact. `f x` is f(x), and
`fun x => ...` is a function of x. `xs.filter p` keeps the items that satisfy p, `xs.map f` applies
f to each, and `xs.take k` is the first k. `xs[k]? = some x` says that item k, counting from 0, is
x, and `xs.Nodup` that none is repeated. `{ G with a := b }` is G with its part `a` replaced by b.
-/

/-- `copies` parallel edges between the vertices `u` and `v`. -/
structure Edge where
  (u v copies : Nat)

/-- An edge counts only while both of its ends are among `vertices`. Degrees never change. -/
structure Graph where
  vertices : List Nat
  degree : Nat → Nat
  edges : Array Edge

/-- The sum of the degrees in a set `S`. A set says of each vertex whether it is a member. -/
def Graph.volume (G : Graph) (S : Nat → Bool) : Nat :=
  ((G.vertices.filter S).map G.degree).sum

/-- The number of edges that have a property. -/
def Graph.count (G : Graph) (property : Edge → Bool) : Nat :=
  ((G.edges.toList.filter property).map Edge.copies).sum

/-- The number of edges between `S` and the rest of the graph. -/
def Graph.boundary (G : Graph) (S : Nat → Bool) : Nat :=
  G.count fun e => e.u ∈ G.vertices ∧ e.v ∈ G.vertices ∧ S e.u ≠ S e.v

/-- **Expansion.** Every set with at most half of the volume has φ edges out per unit of volume. -/
def Graph.Expands (G : Graph) (φ : Rat) : Prop :=
  ∀ S, 2 * G.volume S ≤ G.volume (fun _ => true) → φ * G.volume S ≤ G.boundary S

/-- A step deletes one copy of the edge with this number, and prunes these vertices. -/
structure Step where
  edge : Nat
  pruned : List Nat

/-- The remainder after one step. -/
def Graph.step (G : Graph) (s : Step) : Graph :=
  { G with
    vertices := G.vertices.filter fun v => v ∉ s.pruned
    edges := G.edges.modify s.edge fun e => { e with copies := e.copies - 1 } }

/-- The remainder after several. -/
def Graph.after (G : Graph) : List Step → Graph
  | [] => G
  | first :: rest => (G.step first).after rest

/-- The edge has a copy left, and no vertex is pruned twice: each is listed once, and remains. -/
def Graph.Allows (G : Graph) (s : Step) : Prop :=
  (∃ e, G.edges[s.edge]? = some e ∧ 0 < e.copies) ∧ s.pruned.Nodup ∧ s.pruned ⊆ G.vertices

/-- What a pruner did, and the two numbers that are claimed for it. -/
structure Run where
  steps : List Step
  expansion : Rat
  recourse : Nat

/-- **Pruning.** Every remainder expands, and every step is possible and prunes few vertices. -/
def Run.Holds (run : Run) (G : Graph) : Prop :=
  (∀ k, (G.after (run.steps.take k)).Expands run.expansion) ∧
  ∀ k s, run.steps[k]? = some s →
    (G.after (run.steps.take k)).Allows s ∧ s.pruned.length ≤ run.recourse

/-- A claim is of one of two kinds. -/
inductive Claim where
  /-- With `assumesPhi`, that the graph has expansion φ is a hypothesis and not a conclusion. -/
  | pruning (assumesPhi : Bool) (runs : List Run)
  /-- `cluster v` is the number of v's cluster. Nothing is claimed of the clusters in `assumed`. -/
  | decomposition (cluster : Nat → Nat) (cutEdges : Nat) (assumed : List Nat)

/-- The graph has the vertices 0, 1, ..., `size` - 1. -/
structure Statement where
  size : Nat
  degree : Nat → Nat
  edges : Array Edge
  φ : Rat
  claim : Claim

def Statement.graph (s : Statement) : Graph :=
  { vertices := List.range s.size, degree := s.degree, edges := s.edges }

/-- **The conclusion.** No vertex has more edges than its degree, and the claim is true. -/
def Statement.Holds (s : Statement) : Prop :=
  let G := s.graph
  (∀ v ∈ G.vertices, G.count (fun e => e.u = v) + G.count (fun e => e.v = v) ≤ G.degree v) ∧
  match s.claim with
  | .pruning false runs => G.Expands s.φ ∧ ∀ run ∈ runs, run.Holds G
  | .pruning true runs => G.Expands s.φ → ∀ run ∈ runs, run.Holds G
  | .decomposition cluster cutEdges assumed =>
    G.count (fun e => cluster e.u ≠ cluster e.v) = cutEdges ∧
    ∀ c ∉ assumed, { G with vertices := G.vertices.filter fun v => cluster v = c }.Expands s.φ

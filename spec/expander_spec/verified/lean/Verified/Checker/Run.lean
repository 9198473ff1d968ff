import Verified.Checker.Cuts
import Verified.Checker.Factor
import Verified.Checker.Flow
import Verified.Checker.Tree

/-!
A run. Between two steps that prune, expansion only falls. So the remainder is checked just before
each such step and at the end, with the evidence as it stands then.
-/

/-- Evidence that a graph expands, which needs no other graph. -/
inductive Direct where
  | cuts
  | tree (root : Nat) (rank : Nat → Nat)
  | factor (F : Factor)

def checkDirect (G : Graph) (φ : Rat) : Direct → Verdict
  | .cuts => checkCuts G φ
  | .tree root rank => checkTree G φ root rank
  | .factor F => checkFactor G φ F

/-- The evidence for a remainder: the direct one if there is any, and else the flow. -/
structure Evidence where
  direct : Option Direct := none
  flow : Flow := { source := 1, load := 0, amount := #[], pending := #[] }

inductive Change where
  | direct (evidence : Direct)
  | useFlow (source load : Nat)
  | amount (edge : Nat) (amount : Int)
  | pending (vertex : Nat) (isPending : Bool)

/-- Nothing is proved about this function, since its result is checked. -/
def Evidence.change : Evidence → Change → Evidence
  | ⟨_, F⟩, .direct evidence => ⟨evidence, F⟩
  | ⟨_, F⟩, .useFlow source load => ⟨none, { F with source, load }⟩
  | ⟨direct, F⟩, .amount i x => ⟨direct, { F with amount := update 0 F.amount i fun _ => x }⟩
  | ⟨direct, F⟩, .pending v x => ⟨direct, { F with pending := update false F.pending v fun _ => x }⟩

def checkRemainder (G R : Graph) (φ ε : Rat) (evidence : Evidence) : Verdict :=
  match evidence.direct with
  | some direct => checkDirect R ε direct
  | none => checkFlow G R φ ε evidence.flow

def checkStep (R : Graph) (recourse : Nat) (s : Step) : Verdict :=
  let e := R.edge s.edge
  require (0 < e.copies)
    { reason := "the deleted edge has no copy left", edge := s.edge, vertices := [e.u, e.v] } ;;
  require (s.pruned.length ≤ recourse)
    { reason := "the step prunes more than the claimed recourse", vertices := s.pruned } ;;
  if s.pruned = [] then .accepted else
  let times := occurrences s.pruned
  let listed := occurrences R.vertices
  each s.pruned fun v =>
    require (times.getD v 0 ≤ 1) { reason := "the step lists a vertex twice", vertices := [v] } ;;
    require (listed.getD v 0 ≠ 0) { reason := "a vertex is pruned again", vertices := [v] }

/-- `Graph.step`, in constant time if nothing is pruned and in linear time otherwise. -/
def advance (R : Graph) (s : Step) : Graph :=
  let times := occurrences s.pruned
  { R with
    vertices := if s.pruned = [] then R.vertices else R.vertices.filter (times.getD · 0 = 0)
    edges := R.edges.modify s.edge fun e => { e with copies := e.copies - 1 } }

/-- `R` is the remainder after `k` steps, and `changes k` brings the evidence up to date for it. -/
def checkSteps (G : Graph) (φ ε : Rat) (recourse : Nat) (changes : Nat → Array Change)
    (k : Nat) (R : Graph) (before : Evidence) (steps : List Step) : Verdict :=
  let evidence := (changes k).foldl Evidence.change before
  match steps with
  | [] => (checkRemainder G R φ ε evidence).locate ({ · with step := k })
  | s :: rest =>
    (if s.pruned = [] then .accepted else checkRemainder G R φ ε evidence).locate
      ({ · with step := k }) ;;
    (checkStep R recourse s).locate ({ · with step := some (k + 1) }) ;;
    checkSteps G φ ε recourse changes (k + 1) (advance R s) evidence rest

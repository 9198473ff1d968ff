import Verified.Checker.Check

/-!
Reads the format of docs/certificates.md. This file is trusted to read the statement rightly, and
`Main.lean` writes back what it read. A slip in reading the evidence can only cause a rejection.
-/

def longestNumber : Nat := 200
def mostVerticesForCuts : Nat := 32

def natural (word : String) : Except String Nat :=
  if word.utf8ByteSize ≤ longestNumber ∧ !word.isEmpty ∧ word.all Char.isDigit then
    .ok (word.foldl (fun before digit => 10 * before + (digit.toNat - '0'.toNat)) 0)
  else .error s!"expected a whole number of at most {longestNumber} digits, and not below 0"

def integer (word : String) : Except String Int :=
  if word.startsWith '-' then (-Int.ofNat ·) <$> natural (word.drop 1).copy
  else Int.ofNat <$> natural word

def fraction (word : String) : Except String Rat := do
  let value ← match (word.splitOn "/").map natural with
    | [.ok p] => pure (mkRat p 1)
    | [.ok p, .ok q] => pure (mkRat p q)
    | _ => pure 0
  if 0 < value then return value else throw "expected a fraction above 0, such as 1/20"

def numbered (what : String) (count : Nat) (word : String) : Except String Nat := do
  let number ← natural word
  if number < count then return number else throw s!"there is no {what} {number}"

def rowOf (entries : Array Int) : Except String Row := do
  if entries.any (·.natAbs ≥ 2 ^ 56) then throw "a factor's entries must be below 2^56 in size"
  if entries.foldl (fun before x => before + x * x) 0 < (2 ^ 63 : Int)
      ∧ entries.all (·.natAbs < 2 ^ 31) then
    return { high := #[], low := entries.map .ofInt }
  return { high := entries.map fun x => .ofInt (x / radix)
           low := entries.map fun x => .ofInt (x % radix) }

/-- A line's number in the file, its first word, and the others. -/
structure Line where
  number : Nat
  keyword : String
  words : List String

def linesOf (text : String) : List Line :=
  (text.split '\n').toList.zipIdx 1 |>.filterMap fun (line, number) =>
    let words := (line.takeWhile (· != '#')).split Char.isWhitespace |>.filter (!·.isEmpty)
    match words.toList.map (·.copy) with
    | [] => none
    | keyword :: words => some { number, keyword, words }

/-- Takes lines from the front of the list. -/
abbrev Parser := StateT (List Line) (Except String)

def comes (keyword : String) : Parser Bool := return (← get).head?.any (·.keyword == keyword)

/-- Reads the next line, which has the shape of `usage`, such as "edge U V COPIES". -/
def line {α : Type} (keyword usage : String) (read : List String → Option (Except String α)) :
    Parser α := do
  let next :: rest ← get | throw s!"the file is cut short: expected `{usage}`"
  set rest
  match if next.keyword == keyword then read next.words else none with
  | some (.ok value) => return value
  | some (.error reason) => throw s!"line {next.number}: {reason}"
  | none => throw s!"line {next.number}: expected `{usage}`"

/-- Reads as many such lines as come next. -/
def lines {α : Type} (keyword usage : String) (read : List String → Option (Except String α)) :
    Parser (Array α) := do
  let mut found := #[]
  while ← comes keyword do found := found.push (← line keyword usage read)
  return found

/-- A `proof` line and what belongs to it, for a graph of `size` vertices out of `count`. -/
def direct (count size : Nat) : Parser Direct := do
  let usage := "proof cuts`, `proof tree VERTEX...` or `proof factor SCALE LIFT"
  let evidence ← line "proof" usage fun
    | ["cuts"] => some do
      if size ≤ mostVerticesForCuts then return Direct.cuts
      throw s!"`proof cuts` takes at most {mostVerticesForCuts} vertices, not {size}"
    | "tree" :: order => some do
      let order ← order.mapM (numbered "vertex" count)
      let ranks := Std.HashMap.ofList order.zipIdx
      return .tree (order.headD 0) (ranks.getD · ranks.size)
    | ["factor", s, r] => some do return .factor ⟨← natural s, ← natural r, fun _ => ⟨#[], #[]⟩⟩
    | _ => none
  let .factor F := evidence | return evidence
  let rows ← lines "row" "row VERTEX ENTRY..." fun
    | v :: entries => some do
      return (← numbered "vertex" count v, ← rowOf (← entries.toArray.mapM integer))
    | _ => none
  let rows := Std.HashMap.ofList rows.toList
  return .factor { F with row := (rows.getD · ⟨#[], #[]⟩) }

def proofIs (kind : String) : Parser Bool :=
  return (← get).head?.any fun next => next.keyword == "proof" && next.words.head? == some kind

/-- None if the expansion is assumed. -/
def directOrAssumed (count size : Nat) : Parser (Option Direct) := do
  if ← proofIs "assumed" then
    line "proof" "proof assumed" fun | [_] => some (pure none) | _ => none
  else direct count size

/-- The lines of evidence between two steps. `left` vertices remain. -/
def changes (size edges left : Nat) : Parser (Array Change) := do
  let mut found := #[]
  repeat
    if ← comes "flow" then
      found := found.push <| ← line "flow" "flow EDGE AMOUNT" fun
        | [i, x] => some do return Change.amount (← numbered "edge" edges i) (← integer x)
        | _ => none
    else if ← comes "pending" <||> comes "core" then
      let isPending ← comes "pending"
      let listed ← line (if isPending then "pending" else "core") "" fun words =>
        some (words.mapM (numbered "vertex" size))
      found := found ++ listed.map (Change.pending · isPending)
    else if ← proofIs "flow" then
      found := found.push <| ← line "proof" "proof flow SOURCE LOAD" fun
        | [_, σ, c] => some do return Change.useFlow (← natural σ) (← natural c)
        | _ => none
    else if ← comes "proof" then found := found.push (.direct (← direct size left))
    else break
  return found

/-- A run's name, the run, and its changes after each number of steps. -/
def run (size edges : Nat) : Parser (String × Run × Array (Array Change)) := do
  let (name, expansion, recourse) ← line "run" "run NAME EXPANSION RECOURSE" fun
    | [name, ε, most] => some do
      unless name.toList.all fun c => c.isAlphanum || "._:/+-".toList.contains c do
        throw "a run's name has only letters, digits and ._:/+-"
      return (name, ← fraction ε, ← natural most)
    | _ => none
  let mut steps := #[]
  let mut left := size
  let mut evidence := #[← changes size edges left]
  while ← comes "step" do
    let step : Step ← line "step" "step EDGE VERTEX..." fun
      | i :: pruned => some do
        return ⟨← numbered "edge" edges i, ← pruned.mapM (numbered "vertex" size)⟩
      | _ => none
    steps := steps.push step
    left := left - step.pruned.length
    evidence := evidence.push (← changes size edges left)
  return (name, { steps := steps.toList, expansion, recourse }, evidence)

/-- What follows the graph, and the names of the runs. -/
def pruning (statement : Claim → Statement) (size edges : Nat) :
    Parser (Certificate × List String) := do
  let evidence ← directOrAssumed size size
  let mut runs := #[]
  while ← comes "run" do runs := runs.push (← run size edges)
  let certificate : Certificate :=
    { statement := statement (.pruning evidence.isNone (runs.toList.map (·.2.1)))
      direct := fun _ => evidence.getD .cuts
      changes := fun number k => (runs[number]?.bind (·.2.2[k]?)).getD #[] }
  return (certificate, runs.toList.map (·.1))

def decomposition (statement : Claim → Statement) (size : Nat) : Parser Certificate := do
  let (cutEdges, clusters) ← line "clusters" "clusters CUT-EDGES CLUSTER..." fun
    | cut :: words => some do
      if words.length != size then throw s!"expected a cluster for each of the {size} vertices"
      return (← natural cut, ← words.toArray.mapM (numbered "cluster" size))
    | _ => none
  let mut proofs := #[]
  for members in occurrences clusters.toList do
    proofs := proofs.push (← directOrAssumed size members.toNat)
  let assumed := (List.range proofs.size).filter (proofs[·]!.isNone)
  return { statement := statement (.decomposition (clusters.getD · 0) cutEdges assumed)
           direct := fun c => (proofs.getD c none).getD .cuts
           changes := fun _ _ => #[] }

def certificate : Parser (Certificate × List String) := do
  line "expander-certificate" "expander-certificate 1" fun
    | [version] => some do
      if version != "1" then throw "this checker reads only version 1 of the format"
    | _ => none
  let degrees ← lines "vertex" "vertex DEGREE" fun | [d] => natural d | _ => none
  let size := degrees.size
  let edges : Array Edge ← lines "edge" "edge U V COPIES" fun
    | [u, v, n] => some do
      return ⟨← numbered "vertex" size u, ← numbered "vertex" size v, ← natural n⟩
    | _ => none
  let φ ← line "phi" "phi FRACTION" fun | [φ] => fraction φ | _ => none
  let statement (claim : Claim) : Statement := ⟨size, (degrees.getD · 0), edges, φ, claim⟩
  let found ← if ← comes "clusters" then (·, []) <$> decomposition statement size
    else pruning statement size edges.size
  line "end" "end" fun | [] => some (pure ()) | _ => none
  if let extra :: _ ← get then throw s!"line {extra.number}: nothing may follow `end`"
  return found

def parse (text : String) : Except String (Certificate × List String) :=
  certificate.run' (linesOf text)

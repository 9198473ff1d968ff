import Verified.Checker.Run

/-! The checker. -/

/-- A statement, and evidence for it. The theorem asks nothing of the evidence. -/
structure Certificate where
  statement : Statement
  /-- For each cluster. That for the whole graph's φ is number 0. -/
  direct : Nat → Direct
  /-- For each run, and each number of steps. -/
  changes : Nat → Nat → Array Change

def checkDegrees (G : Graph) : Verdict :=
  let atTails := totals G.edges.toList (·.u) (·.copies)
  let atHeads := totals G.edges.toList (·.v) (·.copies)
  each G.vertices fun v =>
    require (atTails.getD v 0 + atHeads.getD v 0 ≤ G.degree v)
      { reason := "a vertex has more edges than its degree", vertices := [v] }

def checkRuns (G : Graph) (φ : Rat) (runs : List Run) (changes : Nat → Nat → Array Change) :=
  each runs.zipIdx fun (run, number) =>
    (checkSteps G φ run.expansion run.recourse (changes number) 0 G {} run.steps).locate
      ({ · with run := number })

def checkClusters (G : Graph) (φ : Rat) (cluster : Nat → Nat) (cutEdges : Nat) (assumed : List Nat)
    (direct : Nat → Direct) : Verdict :=
  let members := groups G.vertices cluster
  let edges := groups G.edges.toList fun e => cluster e.u
  let cut := G.count fun e => cluster e.u ≠ cluster e.v
  require (cut = cutEdges) { reason := s!"the number of edges between clusters is {cut}" } ;;
  each (List.range members.size) fun c =>
    if c ∈ assumed then .accepted else
    let part := { G with vertices := members.getD c [], edges := (edges.getD c []).toArray }
    (checkDirect part φ (direct c)).locate ({ · with cluster := c })

def check (certificate : Certificate) : Verdict :=
  let G := certificate.statement.graph
  let φ := certificate.statement.φ
  checkDegrees G ;;
  match certificate.statement.claim with
  | .pruning false runs =>
    checkDirect G φ (certificate.direct 0) ;; checkRuns G φ runs certificate.changes
  | .pruning true runs => checkRuns G φ runs certificate.changes
  | .decomposition cluster cutEdges assumed =>
    checkClusters G φ cluster cutEdges assumed certificate.direct

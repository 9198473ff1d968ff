import Verified.Parser
import Verified.Theorem

/-!
`checker FILE` prints one JSON object. It exits 0 if the certificate is accepted, 1 if it is
rejected, and 2 if it is malformed.
-/

def quoted (text : String) : String := "\"" ++ text ++ "\""

def array (items : List String) : String := "[" ++ ",".intercalate items ++ "]"

def numbers (items : List Nat) : String := array (items.map toString)

def object (fields : List (String × String)) : String :=
  "{" ++ ",".intercalate (fields.map fun (key, value) => quoted key ++ ":" ++ value) ++ "}"

def Run.json (run : Run) : String := object
  [("expansion", quoted (toString run.expansion)), ("recourse", toString run.recourse),
   ("steps", array (run.steps.map fun s => numbers (s.edge :: s.pruned)))]

/-- Only a statement that has a proof can be written. -/
def Statement.json (s : Statement) (_proof : s.Holds) : String := object <|
  [("degrees", numbers (s.graph.vertices.map s.degree)),
   ("edges", array (s.edges.toList.map fun e => numbers [e.u, e.v, e.copies])),
   ("phi", quoted (toString s.φ))] ++
  match s.claim with
  | .pruning assumesPhi runs =>
    [("assumes_phi", toString assumesPhi), ("runs", array (runs.map Run.json))]
  | .decomposition cluster cutEdges assumed =>
    [("clusters", numbers (s.graph.vertices.map cluster)), ("cut_edges", toString cutEdges),
     ("assumed", numbers assumed)]

def Fault.json (fault : Fault) : String :=
  let place := [("run", fault.run), ("step", fault.step), ("cluster", fault.cluster),
    ("edge", fault.edge)]
  object <| [("reason", quoted fault.reason), ("vertices", numbers fault.vertices)] ++
    place.map fun (key, value) => (key, value.elim "null" toString)

def answer (status : UInt32) (fields : List (String × String)) : IO UInt32 := do
  IO.println (object fields)
  return status

def main (arguments : List String) : IO UInt32 := do
  let [path] := arguments | answer 2 [("malformed", quoted "give the checker one file")]
  let some text := String.fromUTF8? (← IO.FS.readBinFile path)
    | answer 2 [("malformed", quoted "the file is not UTF-8 text")]
  match parse text with
  | .error reason => answer 2 [("malformed", quoted reason)]
  | .ok (certificate, names) =>
    let names := ("names", array (names.map quoted))
    match verdict : check certificate with
    | .accepted =>
      answer 0 [names, ("theorem", certificate.statement.json (accepted_is_true _ verdict))]
    | .rejected fault => answer 1 [names, ("rejection", fault.json)]

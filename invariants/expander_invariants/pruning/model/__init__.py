"""The auditor's own model of a run, recomputed from the graph and the evidence."""

"""The records of a pruner's trace: its graph, its promise and the evidence of its steps."""

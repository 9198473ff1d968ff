"""The auditor's own model of a run: G, H, and what the evidence says of their edges."""

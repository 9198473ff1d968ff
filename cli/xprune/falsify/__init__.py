"""Search for a violation, and shrink it to a small counterexample."""

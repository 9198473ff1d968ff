"""The search for a counterexample: `exploring` finds one, and `shrinking` makes it readable."""

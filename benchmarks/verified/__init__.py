"""The checker that is proved in Lean."""

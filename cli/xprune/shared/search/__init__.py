"""What `falsify` and `sweep` share: both look for a counterexample."""

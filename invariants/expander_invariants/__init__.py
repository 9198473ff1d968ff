"""Independent checkers for pruning engines."""

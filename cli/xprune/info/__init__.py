"""Show a graph's size, components, bounds on its expansion, and budgets."""

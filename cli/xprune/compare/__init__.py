"""Compare engines over graphs, adversaries and seeds, or test how their worst step grows."""

"""Split any graph into expanders, each with its proof, and keep them up to date."""

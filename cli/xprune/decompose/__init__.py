"""Split any graph into expanders, each with its proof."""

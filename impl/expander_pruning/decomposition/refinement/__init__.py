"""Changes to a partition that cut fewer edges, and leave every cluster an expander."""

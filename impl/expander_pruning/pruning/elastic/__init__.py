"""The parts of the elastic engine: two flows, and the jobs that work on them."""

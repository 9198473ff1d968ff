"""`decompose` with updates: the run, its outcome and its page."""

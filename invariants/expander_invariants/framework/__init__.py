"""What every audit shares: checks, the verdict, the guarded loop, traces and the search."""

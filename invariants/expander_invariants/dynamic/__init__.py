"""The audit of a decomposition that is kept up to date, whichever program keeps it."""

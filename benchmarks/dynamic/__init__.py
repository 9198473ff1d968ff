"""The decomposition that is kept up to date."""

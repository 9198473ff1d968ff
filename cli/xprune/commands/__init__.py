"""One module for each command. Each loads what is heavy only when it runs."""

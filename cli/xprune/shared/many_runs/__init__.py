"""What the commands that make several runs share: workers, and a limit on how engines differ."""

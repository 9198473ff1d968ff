"""Check the evidence behind each statement of the paper, or prove your own lemmas."""

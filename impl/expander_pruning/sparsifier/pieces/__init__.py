"""The expanders whose edges are sampled: finding them, splitting their vertices, pruning them."""

"""Every deletion order on every graph of a list, cut into units for a pool of workers."""

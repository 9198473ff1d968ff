"""Keep a spanner and sparsifier H of a changing graph G."""

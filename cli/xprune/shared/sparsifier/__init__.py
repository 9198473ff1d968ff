"""What `sparsify` and `falsify --sparsifier` share."""

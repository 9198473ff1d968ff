"""What each column is for, in a table, a stream or a data frame. `roles` decides."""

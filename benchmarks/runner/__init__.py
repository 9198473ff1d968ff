"""What all experiments share: stored measurements, tables, targets and publishing."""

"""What only the elastic engine's audit needs: its bursts, its traces, and the cases that tax it."""

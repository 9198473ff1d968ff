"""What several commands use: options, input, output files, words and tables."""

"""What a person runs: the command line, campaigns, generators, studies and reports."""

"""The problem itself: instances, results and their checks. Plain Python, no solver."""

"""File formats: bytes become an instance (.alb, .IN2) or sheets of cells (the others)."""

"""The one path from sheets of cells to an instance."""

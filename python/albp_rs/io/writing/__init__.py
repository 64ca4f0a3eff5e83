"""An instance as a table or a file."""

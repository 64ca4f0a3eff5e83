"""Why no line exists, in the user's own ids."""

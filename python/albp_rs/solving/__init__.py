"""From an instance and options to a checked result: scale, call the core, verify, explain."""

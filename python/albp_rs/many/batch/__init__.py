"""The parts of `albp-rs batch`: what to solve, and a results file that survives a kill."""

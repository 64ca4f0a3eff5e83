"""Other solvers, each behind a function like `benches.ours.solve`."""

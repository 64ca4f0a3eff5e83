"""Benchmarks of albp-rs and its peers. README.md lists the commands."""

"""The largest inputs accepted. The Rust core states the same figures, and a test compares them."""

MAX_TASKS = 20_000
MAX_ARCS = 1_000_000
MAX_FILE_BYTES = 64 * 2**20
MAX_STATIONS = 20_000
MAX_PARALLEL = 16
MAX_OPERATORS = 16
"""At one station."""
MAX_THREADS = 256
MAX_TOTAL_VARIANCE = 10**18
"""Once scaled."""
MAX_TOTAL = 10**13
"""The largest sum of a column, scaled or not. Times any station count, it fits in 63 bits."""

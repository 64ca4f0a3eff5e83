"""Reach a Dask scheduler."""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING

from albp_rs.errors import InputError
from albp_rs.model.words import quoted

if TYPE_CHECKING:
    from distributed import Client


def connect(address: str) -> Client:
    """Return a client of the scheduler at `address`."""
    # Given no address, Dask would start a cluster of its own.
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786.")
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In the albp-rs folder, run: pip install ".[dask]"'
        ) from None
    # Dask logs a traceback for a lost connection, which the command then reports in words.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {quoted(address)}: {error}. "
            "Check that it is running, and give its address as in tcp://127.0.0.1:8786."
        ) from None

"""`albp-rs serve`: the HTTP API and the workbench. Private, and needs the ``web`` extra.

The server keeps nothing between requests. `guard` decides which requests get in, `jobs` when
their work runs, `api` answers other programs, and `workbench` answers the page in ``static``.
"""

"""Results as tables: CSV, and workbooks with native charts."""

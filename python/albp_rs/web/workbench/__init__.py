"""What the workbench's page asks of the server. These calls are private, and may change.

The study lives in the browser, and each request brings the part of it that is needed. The page
knows no rule: lines are changed in `edits`, and judged by the same checker as everywhere else.
"""

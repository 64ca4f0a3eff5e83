"""`python -m albp_rs` is the `albp-rs` command."""

from albp_rs.cli import main

if __name__ == "__main__":
    main(prog_name="albp-rs")

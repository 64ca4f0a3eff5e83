"""The `albp-rs` command. Each subcommand is a module here, loaded only when it is called."""

from __future__ import annotations

import atexit
import gc
import importlib
import io
import os
import sys
from typing import Any

import click

from albp_rs.cli.messages import fail
from albp_rs.errors import AlbpError, InputError

EXIT_NO_LINE = 1
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130
EXIT_BROKEN_PIPE = 141

_COMMANDS = (
    *("solve", "serve", "check", "compare", "sweep"),
    *("template", "info", "convert", "batch", "generate"),
)

_NO_MEMORY = (
    "There is not enough memory. Close other programs, or lower --memory-limit or --threads."
)

_EPILOG = """\b
Examples:
  albp-rs template line.xlsx
  albp-rs solve line.xlsx --takt 60
  albp-rs solve line.xlsx --demand 480 --available 7.5h -o line.html
  albp-rs serve line.xlsx
  albp-rs solve --help

Exit codes: 0 a line was found; 1 none exists, none was found, or a check failed;
2 bad input or usage, or too little memory; 130 interrupted.
"""


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        command.name = cmd_name
        return command

    def main(self, args: Any = None, *rest: Any, **settings: Any) -> Any:
        _start_quickly()
        if args is None and sys.platform == "win32":
            args = expand_wildcards(sys.argv[1:])
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        return super().main(args, *rest, **settings)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                # A failed write must surface here, and not while the interpreter shuts down.
                if sys.stdout is not None:
                    sys.stdout.flush()
        except MemoryError as error:
            fail(str(error) if isinstance(error, AlbpError) else _NO_MEMORY)
            ctx.exit(EXIT_BAD_INPUT)
        except ImportError as error:
            if "failed to map segment" not in str(error):  # How Linux says that memory ran out.
                raise
            fail(_NO_MEMORY)
            ctx.exit(EXIT_BAD_INPUT)
        except AlbpError as error:
            fail(str(error))
            ctx.exit(EXIT_BAD_INPUT if isinstance(error, InputError) else EXIT_NO_LINE)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(EXIT_INTERRUPTED)
        except BrokenPipeError:
            _discard_output()
            ctx.exit(EXIT_BROKEN_PIPE)
        except OSError as error:
            _discard_output()
            fail(f"{error.filename or 'Input or output failed'}: {error.strerror or error}")
            ctx.exit(EXIT_BAD_INPUT)


def _start_quickly() -> None:
    """On a small file, imports and shutdown are nearly all of the time."""
    # OpenBLAS starts a thread for each core when NumPy loads; nothing here multiplies matrices.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage, and garbage at exit need not be looked for.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def expand_wildcards(arguments: list[str]) -> list[str]:
    """Expand `~`, `*` and `?`, which Windows leaves to the program.

    Click would take brackets for a pattern too, and read line1.csv when asked for line[1].csv.
    """
    import glob

    expanded: list[str] = []
    for argument in arguments:
        word = os.path.expanduser(argument) if argument[:2] in ("~", "~/", "~\\") else argument
        is_pattern = "*" in word or "?" in word
        found = glob.glob(word.replace("[", "[[]"), recursive=True) if is_pattern else []
        # `~$` marks the lock that Excel keeps beside an open workbook.
        expanded += sorted(f for f in found if not os.path.basename(f).startswith("~$")) or [word]
    return expanded


def _discard_output() -> None:
    """Keep the interpreter's last flush from failing on the same stream again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _show_version(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted and not ctx.resilient_parsing:
        from albp_rs import __version__

        click.echo(f"albp-rs {__version__}")
        ctx.exit()


@click.group(
    "albp-rs",
    cls=_LazyGroup,
    epilog=_EPILOG,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and exit.",
)
def main() -> None:
    """Balance an assembly line: share its tasks among the fewest or the fastest stations."""

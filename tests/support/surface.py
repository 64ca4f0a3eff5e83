"""The public names, signatures and flags of the installed package, as plain data."""

import inspect

import click

import albp_rs
import albp_rs.plot
from albp_rs.cli import main
from albp_rs.parameters import METHODS, PARAMETERS


def signature(function):
    """Return the names that may be given by position, and each parameter's default as text."""
    parameters = inspect.signature(function).parameters.values()
    named = [each for each in parameters if each.kind != each.VAR_KEYWORD]
    return {
        "positional": " ".join(p.name for p in named if p.kind == p.POSITIONAL_OR_KEYWORD),
        "defaults": {
            p.name: "required" if p.default is p.empty else repr(p.default) for p in named
        },
    }


def members(kind):
    """Return a class's public attributes, with the signatures of its methods."""
    found = {name: {} for name in getattr(kind, "__dataclass_fields__", ())}
    for name, value in vars(kind).items():
        is_method = inspect.isfunction(value) or isinstance(value, classmethod)
        found[name] = signature(getattr(kind, name)) if is_method else {}
    return {name: found[name] for name in found if name[0] != "_" or name == "__init__"}


def flags(command):
    """Return each spelling of each flag, with what it takes and its default."""
    context, found = click.Context(command, **command.context_settings), {}
    for flag in command.params:
        if isinstance(flag, click.Option):
            takes = "a switch" if flag.is_flag else "values" if flag.multiple else "a value"
            default = flag.get_default(context)
            if not flag.is_flag and isinstance(default, str | int | float):
                takes += f", by default {default}"
            found |= dict.fromkeys(flag.opts, takes)
    return found


def surface():
    public = {name: getattr(albp_rs, name) for name in albp_rs.__all__ if name != "__version__"}
    public |= {f"plot.{name}": getattr(albp_rs.plot, name) for name in albp_rs.plot.__all__}
    names = {
        name: members(value) if inspect.isclass(value) else signature(value)
        for name, value in public.items()
    }
    del names["Result"]["__init__"]  # Its first argument is private.
    commands = {name: main.get_command(None, name) for name in main.list_commands(None)}
    return names | {
        "--method": dict.fromkeys(METHODS, True),
        **{f"parameter {each.name}": dict(each.defaults) for each in PARAMETERS},
        **{f"albp-rs {name}": flags(command) for name, command in commands.items()},
    }

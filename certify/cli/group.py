"""The group of commands. Each one's module is imported only when it is needed."""

import io
import sys
from importlib import import_module
from pkgutil import iter_modules

import click

from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.spelling import for_stdout
from certify.cli import commands
from certify.cli.exits import BAD_INPUT
from reference.arithmetic.modes import FloatModeError, standard_floats

_COMMANDS = sorted(module.name for module in iter_modules(commands.__path__))


class _Context(click.Context):
    def get_help(self) -> str:
        return for_stdout(super().get_help())  # Click would send UTF-8 to an ASCII terminal


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command = import_module(f"{commands.__name__}.{cmd_name}").command
        command.context_class = _Context
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="sparsecert")
def sparsecert() -> None:
    """Prove how well a graph H approximates a graph G, or find a witness that it doesn't.

    Exit codes: 0 proved, measured or done; 1 refuted; 2 bad input; 3 undecided; 4 a fault of ours.
    """


def run(arguments: list[str]) -> int:
    """Return the exit code. Click's own `main` is avoided, since it exits with 1 on errors."""
    try:
        with standard_floats(), sparsecert.make_context("sparsecert", arguments) as context:
            return sparsecert.invoke(context)
    except FloatModeError as error:
        raise InputError(str(error)) from None
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show(text := io.StringIO())
        sys.stderr.write(printable(text.getvalue()))
        return BAD_INPUT

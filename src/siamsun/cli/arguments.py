"""The command line's grammar. It imports nothing heavy, so that --help is quick.

An option that is not given is left out of the result, and the Python function's default applies.
"""

import argparse
import re
from functools import partial
from typing import Any, NoReturn

from siamsun.cli.catalogue import COMMANDS, Argument
from siamsun.errors import InputError, suggestion
from siamsun.version import __version__

_FORMATTER: Any = partial(argparse.RawDescriptionHelpFormatter, max_help_position=32)


class _Parser(argparse.ArgumentParser):
    """A parser whose mistakes are `InputError`s."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def parse(words: list[str]) -> dict[str, Any]:
    """Return the command's name under "command", and the arguments that were given, checked."""
    main_parser, parsers = _build()
    if not words or words[0].startswith("-"):
        # This prints the help or the version and exits, or else refuses the word.
        main_parser.parse_args(words or ["--help"])
    name, *rest = words
    if name not in parsers:
        main_parser.error(f"unknown command {name!r}.{suggestion(name, parsers)} The commands are {', '.join(parsers)}")
    # The list of commands needs no options, so they are imported only now.
    from siamsun.cli import flags

    parser = parsers[name]
    options = flags.options_of(name)
    flags.add_flags(parser, options)
    known, unknown = parser.parse_known_intermixed_args(flags.with_bare_values(options, _with_boxes_joined(rest)))
    if unknown:
        hint = suggestion(unknown[0], re.findall(r"--[a-z-]+", parser.format_help()))
        raise InputError(f"{name} does not take {' '.join(unknown)}.{hint} See siamsun {name} --help.")
    return {"command": name, **flags.values(options, vars(known))}


def _build() -> tuple[_Parser, dict[str, _Parser]]:
    """Return the main parser, and that of each command with only its own arguments so far."""
    main_parser = _Parser(
        "siamsun",
        description="Solar-radiation maps and weather ensembles of Thailand.",
        epilog="Start with `siamsun atlas` or `siamsun site 13.73 100.56`. Each command has its own --help.",
        formatter_class=_FORMATTER,
        allow_abbrev=False,
    )
    main_parser.add_argument("--version", action="version", version=f"siamsun {__version__}")
    subparsers = main_parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    parsers = {}
    for name, command in COMMANDS.items():
        shown = [_usage(flag, argument) for flag, argument in command.own.items() if not flag.startswith("--")]
        parsers[name] = subparsers.add_parser(
            name,
            help=command.job,
            usage=" ".join(["siamsun", name, *shown, "[options]"]),
            description=f"{command.job[0].upper()}{command.job[1:]}.",
            epilog=f"example:\n  siamsun {name} {command.example}",
            argument_default=argparse.SUPPRESS,
            formatter_class=_FORMATTER,
            allow_abbrev=False,
        )
        for flag, argument in command.own.items():
            spellings = ("-o", "--output") if flag == "-o" else (flag,)
            parsers[name].add_argument(*spellings, **argument)
    return main_parser, parsers


def _usage(flag: str, argument: Argument) -> str:
    """Return how -o, or an argument that goes by position, stands in the line of usage."""
    text = argument["metavar"]
    if flag == "-o":
        return f"-o {text}" if argument.get("required") else f"[-o {text}]"
    if argument.get("nargs") == "+":
        return f"{text}..."
    return f"[{text}]" if argument.get("nargs") == "?" else text


def _with_boxes_joined(words: list[str]) -> list[str]:
    """Join --bbox to a value that starts in the western hemisphere, which argparse would take for an option."""
    joined: list[str] = []
    for word in words:
        if joined[-1:] == ["--bbox"] and re.match(r"-[\d.]", word):
            joined[-1] = f"--bbox={word}"
        else:
            joined.append(word)
    return joined

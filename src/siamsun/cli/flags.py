"""The flags that follow from the declared options."""

from argparse import ArgumentParser
from collections.abc import Mapping
from itertools import zip_longest
from typing import Any

from siamsun.cli.catalogue import COMMANDS
from siamsun.errors import InputError
from siamsun.options.option import SECTIONS, Option, checked, declarations
from siamsun.options.others import RunningOptions
from siamsun.options.products import KEYWORDS


def options_of(command: str) -> dict[str, Option]:
    """Return the declared options of a command, by name."""
    options = declarations(KEYWORDS[command]) if command in KEYWORDS else {}
    if COMMANDS[command].gridded:
        options |= declarations(RunningOptions)
    return options


def add_flags(parser: ArgumentParser, options: Mapping[str, Option]) -> None:
    """Give a parser the flag of each option, under the heading of its section."""
    sections = {title: parser.add_argument_group(title) for title in SECTIONS}
    for option in options.values():
        add = sections.get(option.section, parser).add_argument
        text = option.description(as_flag=True).replace("%", "%%")
        if option.type is bool:
            add(option.flag, action="store_false" if option.default else "store_true", dest=option.name, help=text)
        elif option.repeated or option.is_mapping:
            add(option.flag, action="append", metavar=option.metavar, help=f"{text}; may be repeated")
        else:
            add(option.flag, type=int if int in option.types else str, metavar=option.metavar, help=text)


def with_bare_values(options: Mapping[str, Option], words: list[str]) -> list[str]:
    """Return the words with a value joined to each flag that stands alone, such as --typical.

    Such a flag takes the next word only if that begins with a letter, and so is no latitude.
    """
    bare_values = {option.flag: option.bare for option in options.values() if option.bare}
    completed = []
    for word, next_word in zip_longest(words, words[1:], fillvalue=""):
        stands_alone = word in bare_values and not next_word[:1].isalpha()
        completed.append(f"{word}={bare_values[word]}" if stands_alone else word)
    return completed


def values(options: Mapping[str, Option], parsed: Mapping[str, Any]) -> dict[str, Any]:
    """Return what argparse found as checked arguments, with each list of KEY=VALUE as a dictionary."""
    given = dict(parsed)
    for name, value in parsed.items():
        if name in options and options[name].is_mapping:
            given[name] = _as_mapping(options[name], value)
    return checked(options, given)


def _as_mapping(option: Option, settings: list[str]) -> dict[str, str]:
    mapping = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"{option.flag} is {setting!r}: write {option.metavar}. It takes {option.help}.")
        mapping[key] = value
    return mapping

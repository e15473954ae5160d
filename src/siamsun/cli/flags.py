"""The flags that follow from the declared options."""

from argparse import ArgumentParser
from collections.abc import Mapping
from typing import Any, get_origin

from siamsun.errors import InputError
from siamsun.options.declared import SECTIONS, Running
from siamsun.options.option import Option, checked, declarations
from siamsun.options.products import KEYWORDS


def options_of(command: str, running: bool) -> dict[str, Option]:
    return (declarations(KEYWORDS[command]) if command in KEYWORDS else {}) | (declarations(Running) if running else {})


def add_flags(parser: ArgumentParser, options: Mapping[str, Option]) -> None:
    groups = {title: parser.add_argument_group(title) for title in SECTIONS}
    for option in options.values():
        add, text = groups.get(option.section, parser).add_argument, option.description(as_flag=True).replace("%", "%%")
        if option.type is bool:
            add(option.flag, action="store_false" if option.default else "store_true", dest=option.name, help=text)
        elif option.repeated or _is_mapping(option):
            add(option.flag, action="append", metavar=option.metavar, help=f"{text}; may be repeated")
        else:
            add(option.flag, type=int if int in option.types else str, metavar=option.metavar, help=text)


def with_bare_values(options: Mapping[str, Option], words: list[str]) -> list[str]:
    """A flag that may stand alone takes the next word only if that begins with a letter, and so is no latitude."""
    bare = {option.flag: option.bare for option in options.values() if option.bare}
    return [
        f"{word}={bare[word]}" if word in bare and not after[:1].isalpha() else word
        for word, after in zip(words, [*words[1:], ""], strict=False)
    ]


def values(options: Mapping[str, Option], given: dict[str, Any]) -> dict[str, Any]:
    """What argparse found, as checked arguments."""
    for option in (option for option in options.values() if option.name in given and _is_mapping(option)):
        if wrong := [setting for setting in given[option.name] if "=" not in setting]:
            raise InputError(f"{option.flag} is {wrong[0]!r}: write {option.metavar}. It takes {option.help}.")
        given[option.name] = dict(setting.split("=", 1) for setting in given[option.name])
    return checked(options, given)


def _is_mapping(option: Option) -> bool:
    return any(get_origin(kind) is Mapping for kind in option.types)

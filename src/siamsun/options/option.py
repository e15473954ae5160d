"""What the declaration of an option holds, and how to read it back from an annotation."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, get_args, get_origin

from siamsun.errors import InputError

Check = Callable[[str, Any], Any]
"""A check takes an option's label and a value. It returns the value in its usual form, or raises an `InputError`."""

SECTIONS = ("where", "model", "when", "what", "PV system", "weather", "reading", "running")
"""The headings of --help, in their order."""

_SWITCH_WORDS = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0", ""), False)


@dataclass(frozen=True)
class Option:
    """The declaration of an option. It stands beside its type, as in `res: Annotated[float, Option(...)]`."""

    help: str
    _: KW_ONLY
    default: Any = None
    metavar: str = ""
    """What stands for the value in --help."""
    check: Check | None = None
    unit: str = ""
    unset: str = ""
    """What happens when the default is None."""
    file: bool = False
    """Whether the value may name an input file, which is then never overwritten."""
    repeated: bool = False
    """Whether its flag may be given several times, which makes a list."""
    bare: str = ""
    """What its flag means without a value, if it may stand so."""
    section: str = ""
    """The heading that it stands under in --help."""
    name: str = ""
    type: Any = None

    @classmethod
    def of(cls, name: str, annotation: Any) -> "Option":
        """Return the option in an `Annotated[type, Option(...)]`, with its name and type filled in."""
        return replace(annotation.__metadata__[0], name=name, type=annotation.__origin__)

    @property
    def flag(self) -> str:
        """Its flag on the command line. That of a switch which is on by default turns it off."""
        prefix = "--no-" if self.default is True else "--"
        return prefix + self.name.replace("_", "-")

    @property
    def types(self) -> tuple[Any, ...]:
        """The members of its type if that is a union, or else the type alone."""
        return get_args(self.type) or (self.type,)

    @property
    def is_mapping(self) -> bool:
        """Whether it takes pairs of a key and a value."""
        return any(get_origin(kind) is Mapping for kind in self.types)

    @property
    def sentence(self) -> str:
        """Its `description` for Python, as a whole sentence."""
        text = self.description()
        return f"{text[0].upper()}{text[1:]}."

    def description(self, as_flag: bool = False) -> str:
        """Return its meaning, unit and default, worded for Python or, with `as_flag`, for the command line."""
        text = f"{self.help}, in {self.unit}" if self.unit else self.help
        if as_flag and self.type is bool:
            # A flag that takes no value needs no default.
            return f"do not {text}" if self.default else text
        if as_flag and self.bare:
            text += f"; alone, {self.bare}"
        shown = str(self.default) if as_flag else repr(self.default)
        default = self.unset if self.default is None else shown
        return f"{text} (default: {default})" if default else text

    def checked(self, value: Any) -> Any:
        """Return a value in its usual form, or raise an `InputError`."""
        if self.type is bool:
            return _switch(self.name, value)
        may_be_none = type(None) in self.types or Any in self.types
        if self.check is None or (value is None and may_be_none):
            return value
        label = f"{self.flag} ({self.unit})" if self.unit else self.flag
        return self.check(label, value)


def _switch(name: str, value: Any) -> bool:
    """Return True or False. A word such as "no" means what it says, though Python takes any text for true."""
    if not isinstance(value, str):
        return bool(value)
    word = value.strip().lower()
    if word not in _SWITCH_WORDS:
        raise InputError(f"{name} is {value!r}: give True or False.")
    return _SWITCH_WORDS[word]


def declarations(keywords: type) -> dict[str, Option]:
    """Return the options of a group, by name."""
    return {name: Option.of(name, annotation) for name, annotation in keywords.__annotations__.items()}


def checked(options: Mapping[str, Option], given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the given values in their usual forms. Those that are not among the options pass as they are."""
    return {name: options[name].checked(value) if name in options else value for name, value in given.items()}

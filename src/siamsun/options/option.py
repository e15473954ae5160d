"""What the declaration of an option holds, and how to read it back from an annotation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, get_args

Check = Callable[[str, Any], Any]
"""Takes an option's label and a value, and returns the value in its usual form or raises an `InputError`."""


@dataclass(frozen=True)
class Option:
    """It stands beside its type, as in `res: Annotated[float, Option(...)]`."""

    help: str
    default: Any = None
    metavar: str = ""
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
        return replace(annotation.__metadata__[0], name=name, type=annotation.__origin__)

    @property
    def flag(self) -> str:
        return f"--{'no-' * (self.default is True)}{self.name.replace('_', '-')}"

    @property
    def types(self) -> tuple[Any, ...]:
        return get_args(self.type) or (self.type,)

    def description(self, as_flag: bool = False) -> str:
        """Its meaning, unit and default. A flag that takes no value needs no default."""
        text = self.help + (f", in {self.unit}" if self.unit else "")
        if as_flag and self.type is bool:
            return f"do not {text}" if self.default else text
        default = self.unset if self.default is None else str(self.default) if as_flag else repr(self.default)
        text += f"; alone, {self.bare}" if as_flag and self.bare else ""
        return f"{text} (default: {default})" if default else text

    def checked(self, value: Any) -> Any:
        if self.check is None or (value is None and {type(None), Any} & set(self.types)):
            return value
        return self.check(self.flag + (f" ({self.unit})" if self.unit else ""), value)


def declarations(keywords: type) -> dict[str, Option]:
    """The options of a TypedDict, by name."""
    return {name: Option.of(name, annotation) for name, annotation in keywords.__annotations__.items()}


def checked(options: Mapping[str, Option], given: Mapping[str, Any]) -> dict[str, Any]:
    return {name: options[name].checked(value) if name in options else value for name, value in given.items()}

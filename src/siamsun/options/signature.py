"""Giving a public function the signature, the checks and the docstring that its declared options imply."""

import inspect
import textwrap
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast, get_args

from siamsun.options.option import Option, checked, declarations

Function = TypeVar("Function", bound=Callable[..., Any])
_RETURNS = "Returns\n-------"
_DOCSTRING_WIDTH = 100


def public(function: Function) -> Function:
    """Make a public function of one whose keywords are `**options: Unpack[SomeOptions]`.

    The result shows each option as a keyword with its default, and lists them all in its docstring, before the
    "Returns" section. The function itself receives only the arguments that the caller gave, checked.
    """
    options, signature = _spelled_out(inspect.signature(function))

    @wraps(function)
    def call(*positional: Any, **named: Any) -> Any:
        try:
            given = signature.bind(*positional, **named).arguments
        except TypeError as error:
            raise TypeError(f"{function.__name__}() {error}") from None
        return function(**checked(options, given))

    listing = "".join(_entry(option) for option in options.values())
    docstring = inspect.getdoc(function) or ""
    call.__doc__ = docstring.replace(_RETURNS, f"Parameters\n----------\n{listing}\n{_RETURNS}")
    call.__annotations__ = {name: option.type for name, option in options.items()}
    call.__annotations__["return"] = signature.return_annotation
    call.__signature__ = signature  # type: ignore[attr-defined]
    return cast(Function, call)


def _spelled_out(signature: inspect.Signature) -> tuple[dict[str, Option], inspect.Signature]:
    """Return the option behind each argument, and the signature with a keyword for each of `**options`."""
    options: dict[str, Option] = {}
    parameters = []
    for name, parameter in signature.parameters.items():
        if parameter.kind is not parameter.VAR_KEYWORD:
            options[name] = Option.of(name, parameter.annotation)
            parameters.append(parameter.replace(annotation=options[name].type))
            continue
        (keywords,) = get_args(parameter.annotation)
        for option in declarations(keywords).values():
            options[option.name] = option
            parameters.append(
                inspect.Parameter(option.name, parameter.KEYWORD_ONLY, default=option.default, annotation=option.type)
            )
    return options, signature.replace(parameters=parameters)


def type_name(annotation: Any) -> str:
    """Return a type as people write it."""
    return inspect.formatannotation(annotation).replace("collections.abc.", "")


def _entry(option: Option) -> str:
    """Return an option's lines in the "Parameters" section of a docstring."""
    sentence = textwrap.fill(option.sentence, _DOCSTRING_WIDTH)
    return f"{option.name} : {type_name(option.type)}\n{textwrap.indent(sentence, '    ')}\n"

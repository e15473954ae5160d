"""Giving a public function the signature, the checks and the docstring that its declared options imply."""

import inspect
import textwrap
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast, get_args

from siamsun.options.option import Option, checked, declarations

Function = TypeVar("Function", bound=Callable[..., Any])
_EXAMPLES = "Examples\n--------"


def public(function: Function) -> Function:
    """For a function whose keywords are `**options: Unpack[SomeOptions]`, which is how mypy and editors see them.

    The function receives every one of its options, checked or at its default.
    """
    signature, parameters = inspect.signature(function), []
    options: dict[str, Option] = {}
    for name, parameter in signature.parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            options |= (keywords := declarations(get_args(parameter.annotation)[0]))
            kind = parameter.KEYWORD_ONLY
            parameters += [
                inspect.Parameter(o.name, kind, default=o.default, annotation=o.type) for o in keywords.values()
            ]
        else:
            options[name] = Option.of(name, parameter.annotation)
            parameters.append(parameter.replace(annotation=options[name].type))
    signature = signature.replace(parameters=parameters)

    @wraps(function)
    def call(*positional: Any, **named: Any) -> Any:
        try:
            bound = signature.bind(*positional, **named)
        except TypeError as error:
            raise TypeError(f"{function.__name__}() {error}") from None
        bound.apply_defaults()
        return function(**checked(options, bound.arguments))

    listing = "".join(_entry(options[parameter.name], parameter) for parameter in parameters)
    call.__doc__ = (inspect.getdoc(function) or "").replace(
        _EXAMPLES, f"Parameters\n----------\n{listing}\n{_EXAMPLES}"
    )
    call.__annotations__ = {p.name: p.annotation for p in parameters} | {"return": signature.return_annotation}
    call.__signature__ = signature  # type: ignore[attr-defined]
    return cast(Function, call)


def _entry(option: Option, parameter: inspect.Parameter) -> str:
    text, kind = option.description(), inspect.formatannotation(parameter.annotation).replace("collections.abc.", "")
    return f"{option.name} : {kind}\n{textwrap.indent(textwrap.fill(f'{text[0].upper()}{text[1:]}.', 100), '    ')}\n"

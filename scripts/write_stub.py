"""Write src/siamsun/__init__.pyi, from which editors that do not run the code get every keyword and its help.

Run it after changing an option or a public docstring: python scripts/write_stub.py
"""

import inspect
import textwrap
from pathlib import Path

import siamsun
from siamsun.options.signature import type_name

TARGET = Path(siamsun.__file__).with_suffix(".pyi")
HEAD = """\
# scripts/write_stub.py writes this file from the declared options. Do not edit it.

import datetime
import os
import pathlib
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.figure
import numpy
import pandas
import xarray

from siamsun import solar as solar
from siamsun.errors import InputError as InputError
from siamsun.errors import Notice as Notice
from siamsun.version import __version__ as __version__
"""
# A class names the module that defines it, which is not always the one that it is known by. Dates may also be numpy's,
# which the declarations cannot say without importing it.
SPELLINGS = {
    "typing.": "",
    "xarray.core.dataset.": "xarray.",
    "pandas.core.frame.": "pandas.",
    "pathlib._local.": "pathlib.",
    "datetime.date": "datetime.date | numpy.datetime64",
}


def spelled_type(annotation: object) -> str:
    text = annotation if isinstance(annotation, str) else type_name(annotation)
    for inner, usual in SPELLINGS.items():
        text = text.replace(inner, usual)
    return text


def definition(name: str) -> str:
    """Return the stub of one public function, with its docstring."""
    function = getattr(siamsun, name)
    signature = inspect.signature(function)
    lines = []
    for parameter in signature.parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*," not in lines:
            lines.append("*,")
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}".replace("'", '"')
        lines.append(f"{parameter.name}: {spelled_type(parameter.annotation)}{default},")
    parameters = textwrap.indent("\n".join(lines), "    ")
    docstring = textwrap.indent(f'"""{function.__doc__}\n"""', "    ")
    return f"def {name}(\n{parameters}\n) -> {spelled_type(signature.return_annotation)}:\n{docstring}\n"


def stub() -> str:
    """Return the text of the whole file."""
    names = "".join(f'    "{name}",\n' for name in siamsun.__all__)
    functions = [name for name in siamsun.__all__ if inspect.isfunction(getattr(siamsun, name))]
    return "\n".join([HEAD, f"__all__ = [\n{names}]\n", *map(definition, functions)])


if __name__ == "__main__":
    TARGET.write_text(stub(), encoding="utf-8", newline="\n")

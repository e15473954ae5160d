"""Every function of `siamsun.solar` is public, and has a docstring in the numpydoc form."""

import inspect
import re

import pytest

from siamsun import solar


def sections_of(name):
    """Return the text under each heading of a function's docstring."""
    docstring = inspect.getdoc(getattr(solar, name))
    _summary, *headings_and_texts = re.split(r"^(\w+)\n-{3,}\n", docstring, flags=re.MULTILINE)
    headings = headings_and_texts[0::2]
    texts = headings_and_texts[1::2]
    return dict(zip(headings, texts, strict=True))


@pytest.mark.parametrize("name", solar.__all__)
def test_every_parameter_is_described_in_order(name):
    described = re.findall(r"^(\w+) : .+\n    \S", sections_of(name)["Parameters"], flags=re.MULTILINE)
    assert described == list(inspect.signature(getattr(solar, name)).parameters)


@pytest.mark.parametrize("name", solar.__all__)
def test_the_result_and_the_source_are_given(name):
    sections = sections_of(name)
    assert "numpy.ndarray" in sections["Returns"]
    assert re.search("Exell|FAO", sections["References"])

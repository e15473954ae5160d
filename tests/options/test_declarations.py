"""Signatures, docstrings, flags and the reference all follow from one declaration."""

import doctest
import inspect
import re
import sys
from pathlib import Path

import jedi
import pytest
import write_stub
from grounds import hills, save_dem
from helpers import ROOT, network, radiation, run
from releases.record import command, made_up_records

import siamsun
from siamsun.cli.catalogue import COMMANDS
from siamsun.options.option import declarations
from siamsun.options.products import KEYWORDS

FUNCTIONS = [name for name in siamsun.__all__ if inspect.isfunction(getattr(siamsun, name))]


@pytest.mark.notices(
    "if they are feet", "may be too sunny", "measured radiation is mapped", "too few to fit a variogram"
)
@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_describes_every_argument_and_its_example_runs(name, tmp_path, monkeypatch):
    function = getattr(siamsun, name)
    for parameter in inspect.signature(function).parameters.values():
        (entry,) = re.findall(rf"^{parameter.name} : .+\n((?:    .+\n)+)", function.__doc__, re.MULTILINE)
        assert parameter.kind is not parameter.VAR_KEYWORD
        if parameter.kind is parameter.KEYWORD_ONLY:
            assert f"(default: {'' if parameter.default is None else repr(parameter.default)}" in " ".join(
                entry.split()
            )
    monkeypatch.chdir(tmp_path)
    for path in ("measured.csv", "sunshine.csv"):
        made_up_records().to_csv(path, index=False)
    save_dem("dem.tif", hills(20, 20))
    network(2).assign(capacity_mw=5)[["station", "lat", "lon", "capacity_mw"]].to_csv("plants.csv", index=False)
    (examples,) = doctest.DocTestFinder().find(function, name, globs={"siamsun": siamsun})
    assert tuple(doctest.DocTestRunner().run(examples)) == (0, len(examples.examples))
    assert examples.examples


def test_units_stand_in_the_help():
    assert "The way that the plane faces, in degrees clockwise from north (default: 180.0)." in siamsun.ensemble.__doc__


@pytest.mark.parametrize("name", KEYWORDS)
def test_each_argument_has_its_flag_and_its_line_in_the_reference(name):
    function = getattr(siamsun, f"{name}_series" if name in ("site", "portfolio") else name)
    keywords = [p.name for p in inspect.signature(function).parameters.values() if p.kind is p.KEYWORD_ONLY]
    options, text = declarations(KEYWORDS[name]), command(f"{name} --help")
    reference = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert keywords == list(options)
    assert name in COMMANDS
    for option in options.values():
        assert re.search(rf"^  {option.flag}\s", text, re.MULTILINE)
        assert re.search(rf"`{option.flag}[ `]", reference), option.flag


def test_wrong_arguments_are_refused_as_python_would():
    with pytest.raises(TypeError, match=r"expected\(\) got an unexpected keyword argument 'members'"):
        siamsun.expected(members=3)
    with pytest.raises(TypeError, match="positional"):
        siamsun.atlas(0.1)
    with pytest.raises(siamsun.InputError, match="--step: unknown name None"):
        siamsun.expected(step=None)


def test_values_are_taken_in_their_usual_forms():
    import numpy as np

    cube = siamsun.ensemble(
        res="1", bbox=np.array([100, 14, 101, 15]), start=np.datetime64("2024-02-28T05"), end="2024-02-29 ",
        step="DAY", units="kwh", members=np.int64(2), stations=network(),
    )  # fmt: skip
    assert cube.ghi.shape == (2, 2, 1, 1)
    assert "--start 2024-02-28 --end 2024-02-29 --step day --units kWh" in cube.command


@pytest.mark.notices("count as monthly means", "measured radiation is mapped")
def test_the_recorded_command_names_a_step_that_differs_from_the_records():
    months = radiation().iloc[14::30].assign(sunshine_h=6.0, date=lambda table: table.date.dt.strftime("%Y-%m"))
    assert "--step day" in siamsun.estimate(months, step="day", res=2).command


@pytest.mark.peer
def test_mypy_sees_every_argument(tmp_path):
    (tmp_path / "program.py").write_text(
        "import siamsun\n"
        "siamsun.ensemble(res=0.1, members=3, start='2024-01-01').mean('time')\n"
        "siamsun.ensemble(member=3)\n"
        "siamsun.site(13.7, 100.5, albedo='high')\n"
    )
    found = run(sys.executable, "-m", "mypy", tmp_path / "program.py", cwd=ROOT).stdout
    assert re.findall(r"program.py:(\d): error.*\[(.+)\]", found) == [("3", "call-arg"), ("4", "arg-type")]


def test_the_stub_is_that_of_the_declarations():
    assert write_stub.TARGET.read_text(encoding="utf-8") == write_stub.stub(), "run python scripts/write_stub.py"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_an_editor_completes_every_keyword_and_shows_its_help(name):
    function = getattr(siamsun, name)
    project = jedi.Project(Path(siamsun.__file__).parents[1])
    script = jedi.Script(f"import siamsun\nsiamsun.{name}(", project=project)
    offered = {completion.name.removesuffix("=") for completion in script.complete()}
    assert set(inspect.signature(function).parameters) <= offered
    (signature,) = script.get_signatures()
    assert signature.docstring(raw=True) == function.__doc__
    assert "\nReturns\n-------\n" in function.__doc__

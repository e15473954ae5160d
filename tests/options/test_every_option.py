"""Every option of every function changes the result, or else siamsun says why it cannot."""

import ast
import contextlib
import hashlib
import inspect
import warnings
from functools import cache
from typing import NamedTuple
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from options.walk import BESIDE, CALLS, ONLY_BESIDE, OWN_VALUES, VALUES, save_files

import siamsun
from siamsun import InputError
from siamsun.core.variables import CUBE_VARIABLES
from siamsun.options.option import declarations
from siamsun.options.products import Options
from siamsun.options.reading import RecordOptions
from siamsun.request import idle

FUNCTIONS = [name for name in siamsun.__all__ if inspect.isfunction(getattr(siamsun, name))]
FLAGS = {name: option.flag for name, option in declarations(Options).items()}


def keywords(function):
    parameters = inspect.signature(getattr(siamsun, function)).parameters.values()
    return [parameter.name for parameter in parameters if parameter.kind is parameter.KEYWORD_ONLY]


@pytest.fixture(scope="module", autouse=True)
def in_a_folder_of_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("walk")
    save_files(folder)
    with contextlib.chdir(folder):
        yield


class Outcome(NamedTuple):
    digest: str | None
    """Of all the result's values. It is None for a refusal."""
    said: list[str]

    def calls_unused(self, name):
        return any(
            text.startswith((f"{FLAGS[name]} was not used", f"{FLAGS[name]} was not needed")) for text in self.said
        )


def digest_of(result):
    """Only values count, and no attribute that merely repeats an option."""
    if isinstance(result, pd.DataFrame):
        text = result.to_csv() + repr(result.attrs.get("overall", {}).get("monthly_rmsd_pct"))
        text += repr(result.attrs.get("sensors"))
        return hashlib.sha256(text.encode()).hexdigest()
    arrays = [variable.to_numpy().tobytes() for variable in result.compute().variables.values()]
    return hashlib.sha256(b"".join(arrays)).hexdigest()


def outcome(function, arguments, digest=digest_of):
    return _outcome(function, repr(dict(sorted(arguments.items()))), digest)


@cache
def _outcome(function, spelled_arguments, digest):
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        try:
            result = digest(getattr(siamsun, function)(**ast.literal_eval(spelled_arguments)))
        except InputError as error:
            return Outcome(None, [str(error)])
    return Outcome(result, [str(notice.message) for notice in notices])


def call_beside(function, name):
    taken = inspect.signature(getattr(siamsun, function)).parameters
    changes = dict(BESIDE.get(name, {}))
    if "records" in changes and "records" not in taken and name in declarations(RecordOptions):
        changes["measured"] = changes["records"]
    arguments = CALLS[function] | {key: value for key, value in changes.items() if key in taken}
    return {key: value for key, value in arguments.items() if value is not None}


def changes_the_result(function, arguments, name):
    """Say whether an option does. Unless it is refused, it must be called unused just when it does not."""
    without = outcome(function, arguments)
    with_it = outcome(function, arguments | {name: OWN_VALUES.get((function, name), VALUES[name])})
    if with_it.digest is None:
        return False
    is_changed = with_it.digest != without.digest
    assert with_it.calls_unused(name) != is_changed, with_it.said
    return is_changed


def test_no_function_escapes_the_walks():
    assert {name for name in FUNCTIONS if keywords(name)} == {*CALLS, "plot", "write"}


@pytest.mark.parametrize(("function", "name"), [(function, name) for function in CALLS for name in keywords(function)])
def test_an_option_changes_the_result_and_is_never_dropped_in_silence(function, name):
    if name in ONLY_BESIDE or not changes_the_result(function, CALLS[function], name):
        assert changes_the_result(function, call_beside(function, name), name)


def digests_by_variable(result):
    return {name: hashlib.sha256(values.to_numpy().tobytes()).hexdigest() for name, values in result.items()}


# They decide the places and the steps, or how files are read, and so count whatever the variables are.
OF_EVERY_VARIABLE = {"vars", "start", "end", "years", "step", "res", "bbox", "region", "where", "mask", "crs", "like"}
OF_FILES = {*declarations(RecordOptions), "height_units", "reference"}


@pytest.mark.parametrize(("function", "step"), [("expected", "month"), ("ensemble", "month"), ("ensemble", "hour")])
def test_an_option_is_called_unused_just_when_it_leaves_the_chosen_variable_as_it_is(function, step):
    call = CALLS[function] | {"step": step, "tilt": 10, "vars": CUBE_VARIABLES}
    without = outcome(function, call, digests_by_variable).digest
    wrong = []
    for name in set(keywords(function)) - OF_EVERY_VARIABLE - OF_FILES - ONLY_BESIDE:
        with mock.patch.object(idle, "notify_of_idle_options") as judging:
            with_it = outcome(function, call | {name: VALUES[name]}, digests_by_variable).digest
        request, simulation, _ = judging.call_args.args
        # The dew point follows the weather only on the few days whose coolest hour falls below it.
        for variable in set(CUBE_VARIABLES) - {"temp_dew"}:
            with mock.patch.object(idle, "notify_unused") as notifying:
                idle.notify_of_idle_options(request, simulation, [variable])
            is_called_unused = name in [each.args[0] for each in notifying.call_args_list]
            if is_called_unused != (with_it[variable] == without[variable]):
                wrong.append(f"{name} for {variable}")
    assert not wrong, ", ".join(sorted(wrong))


@pytest.mark.parametrize("name", keywords("plot"))
def test_an_option_of_plot_changes_the_picture(name):
    cube = siamsun.ensemble(**CALLS["ensemble"] | {"members": 2, "vars": "ghi,dni"})
    value = {"var": "dni", "time": "2023-03-02", "member": 1}[name]
    pictures = [siamsun.plot(cube, **options) for options in ({}, {name: value})]
    maps = [[*picture.axes[0].images, *picture.axes[0].collections][0].get_array() for picture in pictures]
    assert not np.array_equal(*maps)
    with pytest.raises((InputError, siamsun.Notice), match=name):
        siamsun.plot(siamsun.site(**CALLS["site"]), **{name: value})

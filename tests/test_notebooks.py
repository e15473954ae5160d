import json
import re

import nbformat
import pytest
from helpers import ROOT
from nbclient import NotebookClient

ENDINGS = {
    "1-maps-and-qgis": "image/png",
    "2-ensembles": r"True.*CV between years: [23]\.\d%",
    "3-siting-study": r"P50 1,[3-6]\d\d and P90 1,[2-5]\d\d",
}


@pytest.mark.peer
@pytest.mark.parametrize("name", ENDINGS)
def test_a_notebook_runs_to_its_result(name, tmp_path):
    notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(tmp_path)}}).execute()
    assert re.search(ENDINGS[name], json.dumps([cell.get("outputs") for cell in notebook.cells]))


@pytest.mark.parametrize("name", ENDINGS)
def test_a_notebook_is_stored_with_small_pictures(name):
    """If this fails, run `make notebooks`."""
    text = (ROOT / "notebooks" / f"{name}.ipynb").read_text(encoding="utf-8")
    assert text.count('"image/png"') >= 2
    assert len(text) < 400_000

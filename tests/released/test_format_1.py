"""Files written by the first release still open whole. Never edit or regenerate `format-1`.

`as-read.json` holds what that release made of each case and study.
"""

import json
from pathlib import Path

import numpy as np
import pytest

import deepbeam as db
from deepbeam.studies.file import read_study

FOLDER = Path(__file__).parent / "format-1"
AS_READ = json.loads((FOLDER / "as-read.json").read_text())


def assert_holds(found, expected):
    """Later releases may add keys."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value)
    elif isinstance(expected, list):
        for pair in zip(found, expected, strict=True):
            assert_holds(*pair)
    else:
        assert found == pytest.approx(expected)


@pytest.mark.parametrize("name", [name for name in AS_READ if name.startswith("cases")])
def test_a_case_keeps_its_values(name):
    assert_holds(db.load(FOLDER / name).model_dump(mode="json"), AS_READ[name])


@pytest.mark.parametrize("name", [name for name in AS_READ if name.startswith("studies")])
def test_a_study_keeps_its_variants(name):
    variants = read_study(FOLDER / name, {}).variants()
    assert_holds([variant.columns() for variant in variants], AS_READ[name])


def test_a_result_keeps_its_summary_its_case_and_its_arrays():
    folder = FOLDER / "result"
    result, summary = db.open_result(folder), json.loads((folder / "summary.json").read_text())
    del summary["format"], summary["version"]
    assert_holds(result.summary(), summary)
    assert result.case == db.load(folder / "resolved-case.toml")
    with np.load(folder / "result.npz") as stored:
        for key in set(stored.files) - {"format", "values"}:
            group, name = key.split(".")
            np.testing.assert_array_equal(getattr(getattr(result, group), name), stored[key])

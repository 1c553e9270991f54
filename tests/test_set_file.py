import pytest

from gcpredict import ParameterSetError
from gcpredict.db.shipped_sets import files
from gcpredict.sets import file as set_file
from gcpredict.sets.parameter_set import BasicCompound, Constant, ParameterSet

SMALL = set_file.dumps(
    ParameterSet(
        "small",
        basic_compounds={"CCC": BasicCompound(0.1 + 0.2, -1.5, 3e-7, 4e-4)},
        constants={"a": Constant(2.5), "b": Constant(3.5)},
    )
)


@pytest.mark.parametrize("path", files().values(), ids=lambda path: path.name)
def test_a_shipped_file_is_written_back_as_it_was(path):
    assert set_file.dumps(set_file.read(path)) == path.read_text(encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_digit_survives(encoding):
    assert set_file.loads(SMALL.encode(encoding)).basic_compounds["CCC"].a2 == 0.1 + 0.2


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"b":', '"a":', "appears twice"),
        ("2.5", "NaN", "finite"),
        ("2.5", "1e999", "finite"),
        ("2.5", '"wide"', "valid number"),
        ("[2.5]", "[2.5,1]", "2 values"),
        ('"a2"', '"a3"', "unknown or missing column"),
        ('"constants"', '"constant"', "Unknown table"),
        ('"description"', '"descripton"', "descripton"),
        ('"format_version": 1', '"format_version": 99', "upgrade"),
        ('"small"', '"../small"', "name"),
        ("}}\n", "", "not a parameter set file"),
    ],
)
def test_a_damaged_file_is_refused(old, new, words):
    assert old in SMALL
    with pytest.raises(ParameterSetError, match=words):
        set_file.loads(SMALL.replace(old, new))

import numpy as np
import pandas as pd
import pytest

from gcpredict import ParameterSetError
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.densities import densities
from gcpredict.engine.options import Options
from gcpredict.fitting.pure.refit import refit

NEW, RELATIVE = "CCCC(C)(CC)NCCCCO", "CCCCC(C)(CC)NCCCCO"
OTHERS = ["CCCCCCN", "O", "CCCCC(C)CCCCCC(C)CC", "CCCCCOC(=O)CCCCl"]
TEMPERATURES = np.linspace(293.15, 353.15, 20)


def density(parameter_set, smiles, temperatures=TEMPERATURES, pressure=0.1):
    pressures = np.full(len(temperatures), pressure)
    return densities(smiles, temperatures, pressures, Options(parameter_set))


def measured(smiles, factor):
    values = factor * density(load_parameter_set("general"), smiles)
    return pd.DataFrame(
        {"smiles": smiles, "temperature_K": TEMPERATURES, "pressure_MPa": 0.1, "source": "lab"}
    ).assign(density_kg_m3=values)


def change(after, smiles):
    return (density(after, smiles) / density(load_parameter_set("general"), smiles) - 1).mean()


def test_twenty_points_move_their_relatives_and_spoil_nothing():
    after = refit(load_parameter_set("general"), measured(NEW, 1.012)).parameter_set
    assert change(after, NEW) == pytest.approx(0.012, abs=4e-4)
    assert 0.001 < change(after, RELATIVE) < 0.012
    assert max(abs(change(after, smiles)) for smiles in OTHERS) < 1e-3


def test_anchoring_changes_that_compound_alone():
    after = refit(load_parameter_set("general"), measured(NEW, 1.012), anchors_only=True)
    assert change(after.parameter_set, NEW) == pytest.approx(0.012, abs=4e-4)
    assert change(after.parameter_set, RELATIVE) == 0


def test_new_points_do_not_erase_what_an_anchor_knew():
    general = load_parameter_set("general")
    after = refit(general, measured("Cc1ccccc1", 1.002)).parameter_set
    assert 0 < change(after, "Cc1ccccc1") < 0.001
    hot = np.array([450.0])
    assert density(after, "Cc1ccccc1", hot, 100) == pytest.approx(
        density(general, "Cc1ccccc1", hot, 100), rel=0.002
    )
    assert after.anchors["Cc1ccccc1"].points == general.anchors["Cc1ccccc1"].points + 20


def test_a_gross_slip_is_left_out():
    with pytest.raises(ParameterSetError, match="far from the set's prediction"):
        refit(load_parameter_set("general"), measured(NEW, 1.4))


def test_a_compound_that_the_groups_refuse_can_be_anchored():
    halide = measured(NEW, 1).assign(
        smiles="ClI", density_kg_m3=3102.8 * (1 - 1.1e-3 * (TEMPERATURES - 298.15))
    )
    after = refit(load_parameter_set("general"), halide, anchors_only=True).parameter_set
    assert density(after, "ClI") == pytest.approx(halide["density_kg_m3"], rel=1e-3)

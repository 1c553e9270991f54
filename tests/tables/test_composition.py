"""Screening, importing and fitting stop at the same signs of a composition."""

import io

import pandas as pd
import pytest

import gcpredict
from gcpredict.errors import TableError
from gcpredict.fitting.files import read_fit_data
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.reading import read_densities
from gcpredict.screening.inspection import inspect_file
from gcpredict.tables.table import AmbiguityError

SIGNS = {
    "wt% in brine": "30",
    "g/L": "300",
    "MEA (g/L)": "300",
    "ratio": "2",
    "wMDEA": "0.3",
    "Name": "aqueous MEA",
    "wt% amine": "30",
    "MEA (%)": "30",
    "% w/w": "30",
    "Gew.-%": "30",
    "mass_percent": "30",
    "vol%": "30",
    "MolaLity of the salt, mol/kg": "1.5",
    "m (mol/kg)": "1.5",
    "m / mol·kg⁻¹": "1.5",
    "c (mol/L)": "2",
    "c (M)": "2",
    "Conc.": "2",
    "MoleFraction": "0.3",
    "mass_fraction_1": "0.3",
    "x1": "0.3",
    "w(MEA)": "0,3",
    "HBA:HBD": "01:02:00",
    "ChCl:urea": "1:2",
    "molar ratio": "2",
    "Solvent": "water",
    "solvent_smiles": "CO",
    "Co-solvent": "DMSO",
    "Component 2": "methanol",
    "Compound 2": "water",
    "diol SMILES": "OCCO",
    "Description": "30 wt. % in H2O",
    "100 w": "30",
    "w": "30",
    "NaOH (%)": "20",
    "Content (%)": "30",
    "Amount": "30 wt%",
    "Label": "30% MEA",
    "System": "MEA + water",
    "Purity": "2.0 M in THF",
}
NO_SIGNS = {
    "Purity (wt%)": "99.5",
    "mass fraction purity": "0.995",
    "Assay (%)": "99",
    "Content (%)": "99.5",
    "mass fraction": ">0.998",
    "Grade": "99 wt%",
    "Remark": "with 5 wt% MEHQ as inhibitor",
    "Water content (wt%)": "<0.05",
    "water mass fraction": "2e-4",
    "Water (ppm)": "50",
    "Yield (%)": "80",
    "Discount %": "10",
    "Mol. Wt.": "61.08",
    "MW (g/mol)": "61.08",
    "Cp (J/mol/K)": "195",
    "Amount (mmol)": "5",
    "Volume (mL)": "500",
    "Solubility (mol/L)": "16",
    "FractionCSP3": "0.5",
    "Fraction": "3",
    "x": "12.5",
    "Time (hh:mm)": "10:30",
    "Description": "99% in stock",
    "Concentration": "",
    "Solvent": "neat",
    "Solvent class": "amine",
    "NMR solvent": "CDCl3",
    "Component": "OCCN",
    "canonical_smiles": "OCCN",
    "vendor smiles": "C(O)CN",
    "scaffold_smiles": "CC",
    "CAS": "141-43-5",
}


def measured(heading, cell):
    return f"SMILES\tT (K)\tdensity (kg/m3)\t{heading}\nNCCO\t298.15\t1012\t{cell}\n".encode()


def asked(text):
    return [doubt.option for doubt in inspect_file(io.BytesIO(text.encode())).ambiguities]


@pytest.mark.parametrize(("heading", "cell"), SIGNS.items())
def test_a_sign_stops_the_run_and_is_named(heading, cell):
    frame = pd.DataFrame({"SMILES": ["NCCO"], heading: [cell]})
    for run in (
        lambda: gcpredict.screen(frame),
        lambda: read_densities(io.BytesIO(measured(heading, cell))),
    ):
        with pytest.raises(AmbiguityError, match="Set pure") as doubt:
            run()
        assert repr(heading) in str(doubt.value.question)


@pytest.mark.parametrize(("heading", "cell"), NO_SIGNS.items())
def test_ordinary_columns_stop_nothing(heading, cell):
    assert asked(measured(heading, cell).decode()) == []
    assert len(read_densities(io.BytesIO(measured(heading, cell))).points) == 1


def test_the_user_can_say_that_the_liquids_are_pure(tmp_path):
    screened = gcpredict.screen([{"smiles": "NCCO", "wt%": 99.5}], pure=True)
    assert screened.density_kg_m3[0] == gcpredict.screen(["NCCO"]).density_kg_m3[0]
    path = tmp_path / "amine.tsv"
    path.write_bytes(measured("wt%", "99.5"))
    assert len(read_densities(path, ImportOptions(pure=True)).points) == 1
    with pytest.raises(TableError, match=r"amine\.tsv.*'wt%'.*Set pure"):
        read_fit_data([path], None, None, print)
    assert len(read_fit_data([path], None, None, print, pure=True).densities) == 1


@pytest.mark.parametrize(
    "text",
    [
        "Solvent,SMILES\nWater,O\nEthanol,CCO\nThinner 7,CC(C)=O\n",
        "Solvent,SMILES\nThinner 7,CC(C)=O\n",
        "smiles_1,smiles_2,mass_fraction_1,x1,component_2\nNCCO,O,0.3,0.11,water\n",
    ],
)
def test_lists_of_solvents_and_known_mixtures_are_read(text):
    assert asked(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "Solvent,SMILES\naq.,NCCO\n",
        "Solvent,SMILES\nBlend 7,NCCO\nBlend 7,CCO\nBlend 7,CO\n",
        "smiles_1,smiles_2,mass_fraction_1,solvent\nNCCO,CN(CCO)CCO,0.3,water\n",
        "smiles,solvent\nOCC,CCO\nOC,CO\nOCCC,CCCO\nNCCO,CCO\n",
        "smiles,wt%\n" + "CCO,\n" * 300 + "NCCO,30\n",
    ],
    ids=len,
)
def test_less_obvious_compositions(text):
    assert asked(text) == ["pure"]


@pytest.mark.parametrize(
    "row", [{"smiles": "CCO"}, {"smiles_1": "NCCO", "smiles_2": "O", "mass_fraction_1": 0.3}]
)
def test_results_can_be_screened_again(row):
    first = gcpredict.screen([row])
    third = gcpredict.screen(gcpredict.screen(first))
    assert third.density_kg_m3[0] == first.density_kg_m3[0]

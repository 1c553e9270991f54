"""Names with no extra installed. The structures are written here, not taken from the tables."""

import csv
import pickle

import pytest
from rdkit import Chem

import gcpredict
from gcpredict.structures.molecule import read_molecule
from gcpredict.structures.names.suggestions import completions

pytestmark = pytest.mark.usefixtures("no_extras")

BMIM, EMIM = "CCCCn1cc[n+](C)c1", "CCn1cc[n+](C)c1"
NTF2 = "FC(F)(F)S(=O)(=O)[N-]S(=O)(=O)C(F)(F)F"


def structure(text):
    return read_molecule(text).canonical_smiles


def refusal(text):
    with pytest.raises(gcpredict.StructureError) as raised:
        read_molecule(text)
    return raised.value


@pytest.mark.parametrize(
    ("smiles", "spellings"),
    [
        ("C1CCOC1", "THF|thf|Tetrahydrofuran (THF)|109-99-9|tetrahydro furan"),
        ("CN1CCCC1=O", "NMP|N-methylpyrrolidone|1-Methylpyrrolidin-2-one|872-50-4"),
        ("NCCO", "MEA|ethanolamine|2-aminoethan-1-ol|CAS 141-43-5"),
        ("CN(CCO)CCO", "MDEA|N-Methyldiethanolamine|105-59-9"),
        ("O", "H2O|H₂O|h2o|WATER|7732-18-5"),
        ("[2H]O[2H]", "D2O|heavy water|deuterium oxide, 99.9 atom % D"),
        ("ClC(Cl)Cl", "CHCl3|Chloroform, contains 0.5-1.0% ethanol as stabilizer, ≥99%"),
        ("ClC(Cl)(Cl)Cl", "CCl4|Methane, tetrachloro-"),
        ("CS(C)=O", "DMSO|dimethyl sulphoxide|dimethylsulfoxide|DMSO (anhydrous, ≥99.9 %)"),
        ("CC(C)(C)O", "tert-butanol|t-butanol|t-BuOH|tertiary butyl alcohol|2-methylpropan-2-ol"),
        ("CCC(C)O", "sec-butanol|s-butanol|butan-2-ol|(±)-2-butanol|2‑Butanol"),
        ("O=C1CCCO1", "γ-butyrolactone|gamma-Butyrolactone|gamma butyrolactone|GBL"),
        ("CN(C)C=O", "N,N-dimethylformamide|dimethyl formamide|DMF, anhydrous, 99.8%"),
        ("CCN(CC)C=O", "N,N-diethylformamide|diethylformamide"),
        ("CCO", "Ethanol, absolute, ≥99.8% (GC)|anhydrous ethanol|ethanol 200 proof|C2H5OH"),
        ("CC(O)=O", "Acetic acid, glacial, ACS reagent, ≥99.7%|glacial acetic acid"),
        ("CCCCCC", "n-Hexane|Hexane, HPLC grade, 95%|hexane for HPLC"),
        ("CCCCOCCCC", "di-n-butyl ether"),
        ("C=CCCCCCC", "1-octene|oct-1-ene|111-66-0"),
        ("Cc1ccccc1C", "o-xylene|ortho-xylene|orthoxylene|95-47-6"),
        ("CCN(CC)CC", "triethylamine (TEA)|Et3N"),
        ("CCN(C(C)C)C(C)C", "Hünig’s base|DIPEA"),
        ("FCC(F)(F)F", "R134a|R-134a|HFC-134a"),
        ("N", "ammonia|NH3|7664-41-7|ammonia, anhydrous"),
        ("NN", "hydrazine|302-01-2"),
        ("O=S=O", "SO2|sulphur dioxide|7446-09-5"),
        ("C1CC[C@H]2CCCC[C@H]2C1", "cis-decalin|493-01-6"),
        ("C1CC[C@H]2CCCC[C@@H]2C1", "trans-decalin|493-02-7"),
        ("C1CCC2CCCCC2C1", "decalin|91-17-8|Decahydronaphthalene, mixture of cis + trans"),
        ("CC/C=C/CC", "trans-3-hexene|13269-52-8"),
        ("CCC(C)COC(C)=O", "2-methylbutyl ethanoate"),
        ("CC[SiH](CC)CC", "triethylsilane|617-86-7"),
        (f"{BMIM}.F[B-](F)(F)F", "[bmim][BF4]|[BMIM]BF4|bmim BF4|[C4mim]+[BF4]-|174501-65-6"),
        (f"{BMIM}.N#C[N-]C#N", "[bmim][N(CN)2]|1-n-butyl-3-methyl-1H-imidazol-3-ium dicyanamide"),
        (f"{EMIM}.{NTF2}", "[emim][Tf2N]|EMIM-TFSI|1-ethyl-3-methylimidazolium bistriflimide"),
        (f"{EMIM}.{EMIM}.[O-]S([O-])(=O)=O", "[emim]2[SO4]|1-ethyl-3-methylimidazolium sulphate"),
        ("CCCCCCn1cc[n+](C)c1.[I-]", "[hmim][I]|[HMIM]I|1-hexyl-3-methylimidazolium iodide, 98%"),
        ("C[N+](C)(C)CCO.[Cl-]", "[Ch][Cl]|ChCl|choline chloride"),
    ],
)
def test_every_spelling_is_the_compound(smiles, spellings):
    assert {text: structure(text) for text in spellings.split("|")} == dict.fromkeys(
        spellings.split("|"), structure(smiles)
    )


@pytest.mark.parametrize(
    "text",
    [
        "methylamine, 40 % in water",
        "Methylamine solution",
        "dimethylamine, 2.0 M in THF",
        "MEA 30 wt%",
        "30% MEA",
        "ethanol, 96%",
        "ethanol 190 proof",
        "Ethanol, denatured, anhydrous",
        "ammonia (aq)",
        "hydrazine hydrate",
        "hydrochloric acid",
        "nitric acid, 70%, ACS reagent",
        "sulfuric acid 95-98%",
        "toluene, 99% in hexane",
        "hexane, mixture of isomers",
        "isopropanol 70",
        "ethanol/water 1:1",
        "PEG 400",
        "chloroform, stabilized with 10% ethanol",
    ],
)
def test_a_solution_is_never_the_pure_compound(text):
    error = refusal(text)
    assert (error.code, error.choices) == ("ambiguous_name", ())
    assert "solution or a mixture" in str(error)


@pytest.mark.parametrize(
    "text",
    [
        "triethylamine hydrochloride salt form",
        "ethanol, water",
        "ethanol (toluene)",
        "chloroform, 99.8 atom % D",
        "methylphenyl acetate",  # not methyl phenylacetate
        "(trichloromethyl)silane",  # not trichloro(methyl)silane
        "m-ethylpiperidine",
        "12-dichloroethane",
        "[bmim]2[BF4]",
        "CO,",
        "CO 99%",
    ],
)
def test_a_near_spelling_of_another_compound_is_not_taken_for_it(text):
    assert refusal(text).code in ("invalid_smiles", "ambiguous_name", "text_after_smiles")


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        ("TEA", ["CCN(CC)CC", "OCCN(CCO)CCO"]),
        ("dme", ["COCCOC", "COC"]),
        ("DMA, anhydrous", ["CC(=O)N(C)C", "CNC"]),
        ("Hexanes", ["CCCCCC", "CCCC(C)C"]),
        ("xylene", ["Cc1ccccc1C", "Cc1cccc(C)c1", "Cc1ccc(C)cc1"]),
        ("1330-20-7", ["Cc1ccccc1C"]),
        ("petroleum ether", ["CCCCC", "CCCCCC"]),
        ("diisobutylene", ["C=C(C)CC(C)(C)C", "CC(C)=CC(C)(C)C"]),
        ("ethyl sulfate", ["CCOS(=O)(=O)OCC", "CCOS(=O)(=O)O"]),
        ("carvenol", ["CC(C)C1=CC(O)C(C)CC1"]),
        ("dichlorobenzene", ["Clc1ccccc1Cl", "Clc1cccc(Cl)c1"]),
        ("diethylaniline", ["CCN(CC)c1ccccc1", "CCc1cccc(CC)c1N"]),
        ("[Hmim][Cl]", ["Cn1cc[nH+]c1.[Cl-]", "CCCCCCn1cc[n+](C)c1.[Cl-]"]),
    ],
)
def test_an_ambiguous_name_is_refused_with_choices_that_can_be_given_back(text, meanings):
    error = pickle.loads(pickle.dumps(refusal(text)))
    assert error.code == "ambiguous_name"
    assert set(map(structure, meanings)) <= set(map(structure, error.choices))
    assert all(choice in str(error) for choice in error.choices)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("ethanoll", "ethanol"),
        ("tolulene", "toluene"),
        ("acetonitrille", "acetonitrile"),
        ("flourobenzene", "fluorobenzene"),
        ("TFH", "tetrahydrofuran"),
        ("diethly ether, anhydrous", "diethyl ether"),
        ("[bmin][BF4]", "1-butyl-3-methylimidazolium tetrafluoroborate"),
        ("1-ethylpyridinum bromide", "1-ethylpyridinium bromide"),
    ],
)
def test_a_misspelt_name_gets_suggestions_and_no_lecture(text, meant):
    error = refusal(text)
    assert error.code == "invalid_smiles"
    assert meant in error.choices
    assert "atom" not in str(error)


def test_each_listed_abbreviation_means_its_structure_or_offers_it(shared_data):
    partners = {"cation": ("[{}][Br]", "[Br-]"), "anion": ("[bmim][{}]", BMIM)}
    listed = (shared_data / "names/abbreviations.csv").read_text("utf-8")
    for row in csv.DictReader(listed.splitlines()):
        form, partner = partners.get(row["kind"], ("{}", ""))
        text, expected = form.format(row["abbreviation"]), f"{row['smiles']}.{partner}".strip(".")
        if Chem.MolFromSmiles(text):
            assert text == "PC"
            continue
        try:
            meanings = [structure(text)]
        except gcpredict.StructureError as error:
            assert row["note"], text
            meanings = [*map(structure, error.choices)]
        assert structure(expected) in meanings


@pytest.mark.parametrize(
    ("prefix", "first"),
    [
        ("eth", ["ethanol", "ethyl acetate"]),
        ("thf", ["tetrahydrofuran"]),
        ("TEA", ["triethylamine", "triethanolamine"]),
        ("PC", ["propylene carbonate"]),
        ("isoprop", ["isopropyl acetate"]),
        ("propan-2-ol", ["2-propanol"]),
        ("64-17", ["ethanol"]),
        ("[omim][tetrafl", ["1-methyl-3-octylimidazolium tetrafluoroborate"]),
        ("  ", []),
        ("qqq", []),
    ],
)
def test_completions_lead_with_the_likeliest_and_can_be_given_back(prefix, first):
    found = completions(prefix, 10)
    assert [each.name for each in found][: len(first) or None] == first
    assert all(structure(each.name) == structure(each.smiles) for each in found)

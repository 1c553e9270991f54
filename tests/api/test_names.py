"""Names over HTTP."""


def test_a_prefix_is_completed(api):
    rows = api.get("/v1/names", params={"prefix": "ipa", "limit": 2}).json()["rows"]
    assert rows[0] == {"name": "2-propanol", "matched": "IPA", "smiles": "CC(C)O"}
    assert len(rows) == 2


def test_a_choice_can_be_sent_back_in_place_of_the_refused_component(api):
    body = {"smiles": ["water", "TEA"], "mass_fractions": [0.7]}
    error = api.post("/v1/predict", json=body).json()["error"]
    assert (error["code"], error["field"], error["refused"]) == ("ambiguous_name", "smiles", "TEA")
    body["smiles"][body["smiles"].index(error["refused"])] = error["choices"][1]
    answer = api.post("/v1/predict", json=body).json()
    assert answer["canonical_smiles"] == "O + OCCN(CCO)CCO"

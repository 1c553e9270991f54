"""Flags and error codes in plain words, for where there is no room for their sentences."""

# Any other reads well enough without its underscores, as `may_boil` does.
TITLES = {
    "ambiguous_name": "Name with several meanings",
    "empty_smiles": "No structure",
    "estimate": "An estimate",
    "frozen": "Solid",
    "ideal_bubble_pressure": "Pressure by Raoult's law",
    "invalid_cas": "Wrong CAS number",
    "invalid_inchi": "Unreadable InChI",
    "invalid_loading": "Impossible CO₂ loading",
    "invalid_mixture": "Amounts do not fit",
    "invalid_number": "Unreadable number",
    "invalid_smiles": "Not a known name or SMILES",
    "invalid_state": "Impossible temperature or pressure",
    "ambiguous_unit": "No unit",
    "loading_outside_data": "Loaded solvent outside the data",
    "metal_in_mixture": "Metal in a mixture",
    "name_parser_failed": "Name could not be read",
    "near_critical": "Near the critical point",
    "nearest_match": "Not an exact match",
    "net_charge": "An ion by itself",
    "phase_unknown": "Not known to be a liquid",
    "pressure_outside_data": "Pressure outside the data",
    "pressure_outside_model": "Pressure outside the model",
    "property_at_high_pressure": "For low pressure",
    "property_outside_data": "Outside the data",
    "protic_ionic_liquid": "Taken as a salt",
    "rare_group": "Few data for a group",
    "supercritical": "Above the critical temperature",
    "temperature_outside_data": "Temperature outside the data",
    "temperature_outside_model": "Temperature outside the model",
    "text_after_smiles": "Text after the SMILES",
    "unfitted_interaction": "No data for this pair",
    "unknown_cas": "Unknown CAS number",
    "unmeasured_amine": "No data for this amine with CO₂",
    "unseen_group": "No data for a group",
    "unsupported": "Not covered",
    "unsupported_element": "Element not covered",
    "unsupported_group": "Group not covered",
    "unsupported_loading": "CO₂ loading not covered",
    "wildcard": "Incomplete structure",
}


def title_of(code: str) -> str:
    return TITLES.get(code) or code.replace("_", " ").capitalize()

"""The results for pure compounds."""

from collections.abc import Sequence

from gcpredict.arrays import Floats, is_anywhere, is_nan, negated
from gcpredict.engine.properties.pure import fill_pure_properties
from gcpredict.engine.properties.solved import fill_solved
from gcpredict.engine.pure import liquid
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.engine.pure.compounds import CompoundTable
from gcpredict.engine.results import Results
from gcpredict.engine.trust import data_range, phase_flags
from gcpredict.states import impossible_states, is_possible


def answer_compounds(
    catalogue: Catalogue, texts: Sequence[str], temperature_K: Floats, pressure_MPa: Floats
) -> Results:
    results, known = Results(temperature_K, pressure_MPa), catalogue.compounds(texts)
    compounds, state = [known[text] for text in texts], results.state
    table = CompoundTable.of(compounds) if compounds[1:] else compounds[0].table
    traits, pure = table.traits, liquid.solve(catalogue.method, table, *state)
    fill_solved(
        results,
        pure.isotherm,
        pure.molar_density_mol_L,
        traits.molar_mass_g_mol,
        pure.response.compressibility_per_MPa,
        pure.response.expansion_per_K,
        pure.half_width,
    )
    results.fill(
        melting_point_K=traits.melting_K,
        boiling_point_K=traits.boiling_K,
        critical_temperature_K=traits.critical_K,
        vapour_pressure_MPa=pure.vapour_pressure_MPa,
    )
    for name in ("canonical_smiles", "groups", "basis", "measured_limits"):
        results.describe(name, [getattr(compound, name) for compound in compounds])

    if is_anywhere(is_nan(pure.molar_density_mol_L)) or is_anywhere(negated(is_possible(*state))):
        for row, compound in enumerate(compounds):
            if compound.error is not None:
                results.refuse(row, compound.error)
        no_liquid = pure.refusal(catalogue.method, catalogue.parameter_set.label)
        results.refuse_where([impossible_states(*state), no_liquid])
    results.check(phase_flags.of_compound(pure))
    results.check(data_range.checks(traits, *state))
    if catalogue.options.properties:
        fill_pure_properties(catalogue, results, compounds, traits)
    for row, compound in enumerate(compounds):
        if compound.findings and row not in results.errors:
            for finding in compound.findings:
                results.add(row, finding)
    return results

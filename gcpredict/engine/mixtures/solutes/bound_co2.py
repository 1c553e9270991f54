"""A CO2 loading: whether the solvent can hold it, what it adds, and how far to trust that."""

from collections.abc import Iterator

from gcpredict.arrays import (
    Number,
    Truth,
    dot,
    is_any,
    is_anywhere,
    maximum,
    minimum,
    root_sum_square,
)
from gcpredict.composition import ROUNDING, invalid_loading, over_capacity, without_amine
from gcpredict.engine.mixtures.components import Component
from gcpredict.engine.mixtures.lineup import TRACE, Blend, Lineup
from gcpredict.engine.trust.data_range import outside
from gcpredict.errors import UnsupportedError, quoted
from gcpredict.findings import REMARK, At, Check, Refusal
from gcpredict.model import carbon_dioxide
from gcpredict.sets.parameter_set import CO2Volumes, ParameterSet

AS_GIVEN = "loading as given"  # the topic of a remark

_TINY = 1e-300
# Beyond the data by this much, the flag is raised and the half-width of an unmeasured amine added.
_REACH_LOADING, _REACH_STRENGTH, _REACH_K, _REACH_MPA = 0.25, 0.25, 60.0, 20.0
_REACH_OTHERS = 0.2  # mass fraction of what is neither amine nor water
_BLEND_CM3_MOL = 3.0  # which of two amines holds the CO2 is only reckoned
_NO_VOLUMES = CO2Volumes._make([0] * len(CO2Volumes._fields))


class BoundCO2:
    def __init__(self, parameter_set: ParameterSet, lineup: Lineup) -> None:
        table = parameter_set.co2_volumes
        self.lineup, self.set_label = lineup, parameter_set.label
        self.any_amine = table.get(carbon_dioxide.ANY_AMINE, _NO_VOLUMES)
        self.basic = lineup.each(lambda each: each.sites.basic)
        self.carbamate = lineup.each(lambda each: each.sites.carbamate)
        self.is_water = lineup.each(lambda each: float(each.compound.table.water > 0))
        self.is_unmeasured = lineup.each(lambda each: each.key not in table)
        self.volumes = {
            position: CO2Volumes._make(
                lineup.by_row(
                    [table.get(each[position].key or "", self.any_amine) for each in lineup.lists]
                )
            )
            for position, sites in enumerate(self.basic)
            if is_anywhere(sites)
        }

    @staticmethod
    def is_carrier(component: Component) -> bool:
        return component.sites.basic > 0

    def dissolve(self, blend: Blend, loading: Number, carriers: Number) -> "Loaded":
        return Loaded(self, blend, loading, carriers)


class Loaded:
    def __init__(self, solute: BoundCO2, blend: Blend, loading: Number, amines: Number) -> None:
        self._solute, self._blend, self._loading, self._amines = solute, blend, loading, amines
        x, masses = blend.mole_fractions, solute.lineup.molar_masses
        self.moles = loading * amines
        self.mass_g = self.moles * carbon_dioxide.MOLAR_MASS_G_MOL
        self.sites, self._carbamate_sites = dot(x, solute.basic), dot(x, solute.carbamate)
        amine_mass = sum(x[i] * masses[i] * (solute.basic[i] > 0) for i in solute.volumes)
        self.strength = amine_mass / blend.molar_mass_g_mol

    def refusals(self) -> Iterator[Refusal]:
        solute, loading = self._solute, self._loading
        if solute.any_amine is _NO_VOLUMES:
            lack = (
                f"The set {solute.set_label} has no volumes for CO2 in amines: "
                "for a CO2 loading use general@2, or a set made from it."
            )
            yield Refusal(loading > 0, lambda _: UnsupportedError(lack, "unsupported_loading"))
        yield without_amine(loading, self._amines)
        water = dot(self._blend.mole_fractions, solute.is_water)
        dry = "A CO2 loading is for amines in water: give water as a component."
        yield Refusal(
            (loading > 0) & (water == 0), lambda _: UnsupportedError(dry, "unsupported_loading")
        )
        yield over_capacity(loading, self._amines, self.sites)
        bound = carbon_dioxide.carbamate(self.moles, self.sites, self._carbamate_sites)
        yield Refusal(
            self.moles - bound > water * (1 + ROUNDING),
            lambda at: invalid_loading(
                f"This solvent cannot hold {at(loading):g} mol of CO2 per mol of amine: there is "
                "too little water for the bicarbonate. Add water, or lower the loading."
            ),
        )

    def factors(self, position: int, temperature_K: Number) -> tuple[Number, ...]:
        """What the volumes of the amine at this position are multiplied by."""
        solute, x = self._solute, self._blend.mole_fractions[position]
        return carbon_dioxide.factors(
            x * solute.basic[position],
            x * solute.carbamate[position],
            self.sites,
            self._carbamate_sites,
            self.moles,
            self.strength,
            temperature_K,
        )

    def volume_cm3(self, temperature_K: Number, pressure_MPa: Number) -> Number:
        volumes = self._solute.volumes
        return sum(dot(row, self.factors(i, temperature_K)) for i, row in volumes.items())

    def judge(self, temperature_K: Number, pressure_MPa: Number) -> tuple[Number, list[Check]]:
        solute, x = self._solute, self._blend.mole_fractions
        own: Number = 0.0
        blended: Number = 2.0
        is_new: dict[int, Truth] = {}
        is_beyond: dict[str, Truth] = {}
        for i, row in solute.volumes.items():
            held = sum(self.factors(i, 0.0)[:2])
            distances = self._beyond(row, temperature_K, pressure_MPa)
            beyond = solute.any_amine.half_width_cm3_mol * root_sum_square(*distances.values())
            own = own + held * root_sum_square(row.half_width_cm3_mol, beyond)
            blended = blended - 2 * (x[i] * solute.basic[i] / (self.sites + _TINY)) ** 2
            is_new[i] = (held > TRACE) & (solute.is_unmeasured[i] > 0)
            for name, distance in distances.items():
                is_beyond[name] = is_beyond.get(name, False) | ((held > TRACE) & (distance > 1))

        def unmeasured(at: At) -> str:
            components = solute.lineup.components(at)
            names = ", ".join([quoted(components[i].text) for i in is_new if at(is_new[i])][:3])
            return (
                f"No CO2-loaded solution of {names} was measured, so other amines stand in: "
                "import your own densities to do better."
            )

        def far(at: At) -> str:
            names = " and the ".join(name for name in is_beyond if at(is_beyond[name]))
            return (
                f"The CO2-loaded solutions that were measured are far from this one in the "
                f"{names}: allow for the whole interval."
            )

        as_given = "The CO2 loading is taken as given: no equilibrium is computed."
        return root_sum_square(own, self.moles * _BLEND_CM3_MOL * minimum(blended, 1.0)), [
            Check("unmeasured_amine", is_any(is_new.values()), unmeasured),
            Check("loading_outside_data", is_any(is_beyond.values()), far),
            Check(REMARK, self.moles > 0, as_given, AS_GIVEN),
        ]

    def _beyond(
        self, data: CO2Volumes, temperature_K: Number, pressure_MPa: Number
    ) -> dict[str, Number]:
        """How far an amine is from its data, in reaches."""
        solute, blend = self._solute, self._blend
        masses = [m * w for m, w in zip(solute.lineup.molar_masses, solute.is_water, strict=True)]
        others = 1 - self.strength - dot(blend.mole_fractions, masses) / blend.molar_mass_g_mol
        kelvins = outside(temperature_K, data.min_temperature_K, data.max_temperature_K)
        distances = {
            "loading": (self.moles / (self.sites + _TINY) - data.max_loading) / _REACH_LOADING,
            "strength": (self.strength - data.max_strength) / _REACH_STRENGTH,
            "temperature": kelvins / _REACH_K,
            "pressure": pressure_MPa / _REACH_MPA,
            "share of other solvents": others / _REACH_OTHERS,
        }
        return {name: minimum(maximum(each, 0.0), 2.0) for name, each in distances.items()}

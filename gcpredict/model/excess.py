"""A mixture's volume: that of its components, and an excess for each two of them.

    V = (1 + Σ over i < j of e_ij) Σ x_i V_i(T, P),        e_ij = Σ_k c_k f_k

`factors` lists the f_k, and the c_k are the pair's own. Shares φ are of the McGowan volume,
so they do not depend on the state. Every f_k holds φ_i φ_j, so pure limits are exact.

All functions are plain arithmetic, for floats, complex numbers and arrays alike.
Stored parameter sets are written in terms of these constants, so they never change.
"""

from gcpredict.arrays import Number
from gcpredict.units import STANDARD_TEMPERATURE_K

NAMES = (
    *("level0", "level1", "level2", "level3", "level4", "level5"),
    *("warm0", "warm1", "warm2", "warm3", "bend0", "bend1", "squeeze0", "squeeze1"),
    *("contrast1", "contrast2", "first_offset", "second_offset"),
)
# The constants that change sign when the two components change places.
ODD = ("level1", "level3", "level5", "warm1", "warm3", "bend1", "squeeze1", "contrast1")

_SQUEEZE_MPA = 150.0
_NEARLY_PURE = 0.02


def factors(
    first: Number,
    second: Number,
    asymmetry: Number,
    contrast: Number,
    temperature_K: Number,
    pressure_MPa: Number,
) -> tuple[Number, ...]:
    """One for each of NAMES.

    `first` and `second` are the two shares. `asymmetry` is their difference, with each further
    component counted on the side that it resembles. `contrast` is the first's `free_volume`
    less the second's: a loose liquid shrinks in a tight one.
    An offset changes one component's volume
    everywhere but next to purity, as for a solid, whose volume only its solutions show.
    """
    both, square = first * second, asymmetry * asymmetry
    # Legendre's polynomials in the asymmetry.
    p1 = both * asymmetry
    p2 = both * (1.5 * square - 0.5)
    p3 = p1 * (2.5 * square - 1.5)
    p4 = both * ((4.375 * square - 3.75) * square + 0.375)
    p5 = p1 * ((7.875 * square - 8.75) * square + 1.875)
    warm = 1 - STANDARD_TEMPERATURE_K / temperature_K
    bend, squeeze = warm * warm, pressure_MPa / (pressure_MPa + _SQUEEZE_MPA)
    spread = contrast * contrast
    return (
        *(both, p1, p2, p3, p4, p5),
        *(warm * both, warm * p1, warm * p2, warm * p3, bend * both, bend * p1),
        *(squeeze * both, squeeze * p1),
        *(both * contrast, both * spread / (1 + 9 * spread) ** 0.5),
        *(first * dissolved(first, second), second * dissolved(second, first)),
    )


def dissolved(share: Number, other: Number) -> Number:
    """How far a component is dissolved in one other. Over all the others it is 1, unless pure."""
    return other * (1 + _NEARLY_PURE) / (1 + _NEARLY_PURE - share)


def free_volume(molar_volume: Number, core_volume: Number) -> Number:
    """The share of a liquid's volume that it would lose, cool and under great pressure."""
    return 1 - core_volume / molar_volume

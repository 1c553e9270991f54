"""Groups with fitted sizes, and a part that depends on t = T/Tc, up to the critical point.

Geometric-mean mixing gives a liquid's size and its averages r and s, each relative to a
reference liquid. They scale that liquid's density and bulk modulus at a pressure p₀ just under
saturation. Am and Bm are those that put the isotherm through this point with this slope, so the
liquid root exists from p₀ up. n sets the curvature, and falls towards the critical point.

Stored parameter sets are written in terms of these constants, so they never change.
"""

from collections.abc import Sequence
from typing import NamedTuple

from gcpredict.arrays import Number, exp, is_anywhere, log, maximum, minimum
from gcpredict.model.mlir import Liquid, R, through
from gcpredict.units import STANDARD_TEMPERATURE_K

UNIT_VOLUME_L_MOL = 0.028  # of one unit of size, at 298.15 K or at 0.7 Tc if that is lower
SALT_CRITICAL_K = 950.0  # an ionic liquid expands as if it had this critical temperature
_LOG_USUAL_DISTANCE = log(0.75)

Workings = dict[str, Number]  # receives the intermediate values, by their symbols in docs/model.md


class Sums(NamedTuple):
    """One compound. The first eight add up over its terms; the next four are an anchor's alone."""

    size: Number
    s0: Number
    s1: Number
    s2: Number
    r0: Number
    r1: Number
    r2: Number
    r3: Number
    curvature: Number
    cold_s: Number  # these three open the liquid on cooling, as water's structure does
    cold_r1: Number
    cold_r2: Number
    critical_K: Number
    molecules: Number  # a pair of ions counts as one


class Totals(NamedTuple):
    """At one temperature. Over a mixture, each adds up by mole fraction."""

    size: Number  # at a fixed t, so that a volatile component shrinks among heavy ones
    size_s: Number
    size_r: Number
    size_per_critical_K: Number
    size_curvature: Number
    molecules: Number


class Reference(NamedTuple):
    """The reference liquid. Chosen after trial fits; scripts/fit_reference_liquid.py is one."""

    density: tuple[float, ...]
    modulus: tuple[float, ...]
    share: tuple[float, ...]


REFERENCE = Reference(
    density=(1.199, 0.665, 1.088),
    modulus=(6.594, 20.442, -19.036, 17.146, -0.526, -0.34, 0.861),
    share=(-0.899, -1.37, 2.382, 0.256),
)


def isotherm(
    sums: Sequence[Number],
    temperature_K: Number,
    reference: Reference = REFERENCE,
    workings: Workings | None = None,
) -> Liquid:
    """Of one compound: `liquid` of its `totals`, without working out t and u twice."""
    averages = _averages(sums, temperature_K, reference, workings)
    return _isotherm(averages, temperature_K, reference, workings)


def totals(
    sums: Sequence[Number], temperature_K: Number, reference: Reference = REFERENCE
) -> Totals:
    size, *averages, molecules, _, _, _ = _averages(sums, temperature_K, reference, None)
    return Totals._make([size, *(size * each for each in averages), molecules])


def liquid(
    mixed: Sequence[Number], temperature_K: Number, reference: Reference = REFERENCE
) -> Liquid:
    size, *totals, molecules = mixed
    s, r, per_critical_K, curvature = (each / size for each in totals)
    t = temperature_K * per_critical_K
    log_u = _log_distance(t)
    averages = size, s, r, per_critical_K, curvature, molecules, t, log_u, exp(log_u)
    return _isotherm(averages, temperature_K, reference, None)


def _averages(
    sums: Sequence[Number], temperature_K: Number, reference: Reference, workings: Workings | None
) -> tuple[Number, ...]:
    """The fields of `Totals`, the middle four for each unit of size; then t, ln u and u."""
    size, s0, s1, s2, r0, r1, r2, r3, curvature, *cold, critical_K, molecules = sums
    per_size, per_critical_K = 1 / size, 1 / critical_K
    t, start = temperature_K * per_critical_K, minimum(STANDARD_TEMPERATURE_K / critical_K, 0.7)
    log_u = _log_distance(t)
    u, u_start = exp(log_u), exp(_log_distance(start))
    d, e, w = t - start, t - 0.55, u - u_start
    s = size + s0 + e * (s1 + e * s2)
    r = size + r0 + d * (r1 + d * r2) + 4 * r3 * w * w * w
    if any(map(is_anywhere, cold)):
        opened = _opened(temperature_K)
        s, r = s + cold[0] * opened, r + opened * (cold[1] + opened * cold[2])
    packing = _density(u_start - 0.75, reference)
    if workings is not None:
        workings.update(t0=start, w0=u_start - 0.75, D0=packing)
    s *= per_size
    r *= per_size
    return (
        size * packing,
        s,
        r,
        per_critical_K,
        curvature * per_size * (1 - t),
        molecules,
        t,
        log_u,
        u,
    )


def _isotherm(
    averages: Sequence[Number],
    temperature_K: Number,
    reference: Reference,
    workings: Workings | None,
) -> Liquid:
    size, s, r, per_critical_K, curvature, molecules, t, log_u, u = averages
    log_u, w, log_size = log_u - _LOG_USUAL_DISTANCE, u - 0.75, log(size / molecules / 4)

    density = r * _density(w, reference) * (1 / (UNIT_VOLUME_L_MOL * size))
    b0, b1, b2, b3, b4, b5, b6 = reference.modulus
    # What a pure liquid has at every temperature is summed first, which spares its arrays.
    level = b0 + (b4 - 0.55 * b5) * log_size - b6 * log(550 * per_critical_K)
    log_modulus = level + b1 * log_u + w * (b2 + w * b3) + b5 * log_size * t
    # The modulus and p₀ over RT, in mol/L.
    modulus = exp(log_modulus) * s * s / (R * temperature_K)
    pressure = density * 0.14 * exp(9 - 9 / t)
    c0, c1, c2, c3 = reference.share
    share = exp(c0 + c3 * log_size + log_u * (c1 + log_u * c2) + curvature)
    if workings is not None:
        workings.update(t=t, w=w, U=log_u, L=log_size, D=_density(w, reference), f=share)
        workings.update(density=density, modulus=modulus, pressure=pressure)
    return through(pressure + share * modulus, density, pressure, modulus)


def _log_distance(t: Number) -> Number:
    """Of u, the distance from the critical point. The offset keeps every slope finite there."""
    return log(1.01 - t) * (1 / 3)


def _density(w: Number, reference: Reference) -> Number:
    a1, a2, a3 = reference.density
    return 1 + w * (a1 + w * (a2 + w * a3))


def _opened(temperature_K: Number) -> Number:
    """The share of water's open structure. It stops growing where no liquid can be kept."""
    power = maximum(temperature_K, 225.0) / 230
    for _ in range(3):
        power = power * power
    return 1 / (1 + power)

"""Properties beside the density. A new one is a module with a `Law`, named here."""

from gcpredict.model.properties import surface_tension, vapour_pressure, viscosity

LAWS = {law.name: law for law in (vapour_pressure.LAW, viscosity.LAW, surface_tension.LAW)}

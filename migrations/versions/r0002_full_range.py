"""What sets for the whole liquid range hold beyond the first schema."""

import sqlalchemy as sa
from alembic import op

from gcpredict.migrations.columns import (
    between,
    create_set_table,
    floats,
    integers,
    serial_id,
    texts,
)

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _widen_anchors()
    _let_measurements_be_of_mixtures()
    _add_mixture_tables()
    _add_properties()
    _add_lab_names()


def _widen_anchors() -> None:
    """Defaults fill the rows of published sets, which no UPDATE may touch."""
    for name in ("curvature", "cold_s", "cold_r1", "cold_r2", "critical_K"):
        is_finite = between(name, "-1e308", "1e308")
        column = sa.Column(name, sa.Double, is_finite, nullable=False, server_default="0")
        op.add_column("anchors", column)
    op.add_column("anchors", *floats("left_out_error", nullable=True))
    op.add_column("anchors", sa.Column("sources", sa.Text, nullable=False, server_default=""))


def _let_measurements_be_of_mixtures() -> None:
    """SQLite changes a constraint by copying the table, for which it needs the old definition."""
    point = ("smiles", "temperature_K", "pressure_MPa", "density_kg_m3", "source")
    released = sa.Table(
        "measurements",
        sa.MetaData(),
        serial_id(),
        *texts("smiles", "formula", "name"),
        *floats("temperature_K", "pressure_MPa", "density_kg_m3"),
        *floats("uncertainty_kg_m3", nullable=True),
        *texts("source", "as_given", "imported_by", "imported_at"),
        sa.Column("excluded_because", sa.Text),
        sa.CheckConstraint(
            '"temperature_K" > 0 AND "pressure_MPa" >= 0 AND density_kg_m3 > 0 '
            "AND uncertainty_kg_m3 >= 0",
            name="physically_possible",
        ),
        sa.UniqueConstraint(*point, name="measured_once"),
        sa.Index("ix_measurements_formula", "formula"),
    )
    loading = "co2_loading_mol_mol"
    with op.batch_alter_table("measurements", copy_from=released) as table:
        for name in ("mole_fractions", "mass_fractions"):
            table.add_column(sa.Column(name, sa.Text, nullable=False, server_default=""))
        table.add_column(sa.Column(loading, sa.Double, nullable=False, server_default="0"))
        table.create_check_constraint(f"{loading}_is_in_range", f"{loading} BETWEEN 0 AND 1e308")
        table.drop_constraint("measured_once", type_="unique")
        table.create_unique_constraint("measured_once", [*point, "mole_fractions", loading])
        # A point of another property has a value in place of the density.
        table.alter_column("density_kg_m3", nullable=True)
        table.add_column(sa.Column("property", sa.Text, nullable=False, server_default=""))
        table.add_column(sa.Column("value", sa.Double))
        table.create_check_constraint(
            "has_its_value",
            "(CASE WHEN property = '' THEN density_kg_m3 ELSE value END) IS NOT NULL "
            "AND value > 0 AND value < 1e308",
        )


def _add_mixture_tables() -> None:
    create_set_table(
        "components", *texts("formula"), *floats("volume_cm3_mol", "relative_half_width")
    )
    create_set_table("splits", *floats("min_temperature_K", "max_temperature_K"))
    natures = (
        "alkyl unsaturated aromatic fluoro halogen water hydroxyl acid ether oxo carbonyl ester "
        "amide primary_amine secondary_amine tertiary_amine imine nitrile nitro sulfonyl ionic "
        "azolium other polarity rings methyls basic_nitrogens is_salt log_bulk log_packing "
        "log_density log_looseness expansion_per_kK"
    )
    create_set_table("natures", *floats(*natures.split()))
    pair_weights = "level0 level1 level2 level3 warm0 warm1 squeeze0 splitting"
    create_set_table("pair_weights", *floats(*pair_weights.split()))
    pairs = (
        "level0 level1 level2 level3 level4 level5 warm0 warm1 warm2 warm3 bend0 bend1 squeeze0 "
        "squeeze1 contrast1 contrast2 first_offset second_offset first_volume_cm3_mol "
        "second_volume_cm3_mol relative_half_width min_temperature_K max_temperature_K "
        "max_pressure_MPa min_share max_share gap_from gap_to first_melts_below_K "
        "second_melts_below_K"
    )
    create_set_table("pairs", *floats(*pairs.split()), *integers("points"))
    co2_volumes = (
        "carbamate bicarbonate by_loading by_strength by_temperature half_width_cm3_mol "
        "max_loading max_strength min_temperature_K max_temperature_K"
    )
    create_set_table("co2_volumes", *floats(*co2_volumes.split()), *integers("points"))


def _add_properties() -> None:
    coefficients = ("c0", "c1", "c2", "c3")
    create_set_table(
        "property_terms",
        *floats(*coefficients, "c0_if_present", "log_spread"),
        *integers("compounds"),
    )
    create_set_table(
        "property_anchors",
        *texts("formula"),
        *floats(*coefficients, "min_temperature_K", "max_temperature_K"),
        *floats("cold_half_width", "warm_half_width", "shape_doubt"),
        *integers("points", "sources"),
    )


def _add_lab_names() -> None:
    op.create_table(
        "lab_names",
        serial_id(),
        *texts("name", "smiles", "note", "added_by", "added_at"),
        sa.UniqueConstraint("name", name="one_meaning_per_name"),
    )

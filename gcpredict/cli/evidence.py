"""`gcpredict evidence`"""

import json
from dataclasses import asdict

import click

from gcpredict.cli import options
from gcpredict.cli.display import print_table
from gcpredict.engine.evidence import MAX_SIMILAR, SIMILAR
from gcpredict.engine.trust.evidence import ComponentEvidence, Measured
from gcpredict.library import evidence


@click.command("evidence")
@click.argument("smiles", nargs=-1, required=True)
@click.option(
    "--similar",
    type=click.IntRange(0, MAX_SIMILAR),
    default=SIMILAR,
    show_default=True,
    help="How many similar compounds to list for an answer from groups.",
)
@options.parameter_set_option
@options.structure_only_option
@options.json_option
def command(
    smiles: tuple[str, ...],
    similar: int,
    parameter_set: str | None,
    structure_only: bool,
    as_json: bool,
) -> None:
    """Show the measurements behind an answer, for a compound or a mixture's components.

    \b
    gcpredict evidence toluene
    gcpredict evidence NCCO O
    """
    found = evidence(
        smiles, parameter_set=parameter_set, structure_only=structure_only, similar=similar
    )
    if as_json:
        click.echo(json.dumps(asdict(found), indent=2))
        return
    for component in found.components:
        _show(component)
        click.echo()
    if found.pairs:
        print_table(
            (
                (f"{pair.first} + {pair.second}", "yes" if pair.is_measured else "no")
                for pair in found.pairs
            ),
            ("Pair", "Measured together"),
        )
        click.echo()
    click.echo("\n".join([f"From {found.parameter_set}.", *found.notes]))


def _show(component: ComponentEvidence) -> None:
    rows = [("Compound", component.canonical_smiles), ("Basis", component.basis)]
    if own := component.measured:
        rows += [("Points", f"{own.points:,}"), ("Range", _range(own))]
        if own.left_out_error is not None:
            rows.append(("Left-out error", f"{_error(own)} from groups fitted without it"))
        rows += [("" if line else "Sources", source) for line, source in enumerate(own.sources)]
    for label, text in rows:
        click.echo(f"{label:<19}{text}")
    if component.similar:
        click.echo()
        print_table(
            (
                (row.smiles, f"{row.similarity:.2f}", _error(row), f"{row.points:,}", _range(row))
                for row in component.similar
            ),
            ("Similar and measured", "Similarity", "Left-out error", "Points", "Range"),
        )


def _error(row: Measured) -> str | None:
    return None if row.left_out_error is None else f"{100 * row.left_out_error:+.2f} %"


def _range(row: Measured) -> str:
    ends = dict.fromkeys(f"{end:.0f}" for end in (row.min_temperature_K, row.max_temperature_K))
    return f"{'-'.join(ends)} K, to {row.max_pressure_MPa:g} MPa"

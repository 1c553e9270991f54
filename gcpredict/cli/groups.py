"""`gcpredict groups`"""

import json
from dataclasses import asdict

import click

from gcpredict.cli import options
from gcpredict.cli.display import print_table, titled
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.breakdown import break_down
from gcpredict.engine.naming import name_of


@click.command("groups")
@click.argument("smiles")
@click.option("--terms", "with_terms", is_flag=True, help="Also list every term and its size.")
@options.parameter_set_option
@options.json_option
def command(smiles: str, with_terms: bool, parameter_set: str | None, as_json: bool) -> None:
    """Show how a molecule splits into groups."""
    breakdown = break_down(smiles, load_parameter_set(parameter_set))
    name = name_of(breakdown.canonical_smiles, smiles)
    if as_json:
        click.echo(json.dumps({**asdict(breakdown), "name": name}, indent=2))
        return
    click.echo(f"{titled(name, breakdown.canonical_smiles)} in {breakdown.parameter_set}\n")
    print_table(
        (
            (
                group.name,
                group.count,
                " ".join("+".join(str(atom + 1) for atom in atoms) for atoms in group.atoms),
                group.compounds_in_fit,
            )
            for group in breakdown.groups
        ),
        ("Group", "Count", "Atoms", "Compounds in the fit"),
    )
    if with_terms and breakdown.terms:
        click.echo()
        print_table(
            (
                (
                    term.name,
                    f"{term.count:.4g}",
                    "unseen" if term.size is None else f"{term.size: .4f}",
                )
                for term in breakdown.terms
            ),
            ("Term", "Count", "Size ν of one"),
        )

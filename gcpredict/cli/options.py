"""Options that several commands share."""

import click

parameter_set_option = click.option(
    "--set",
    "parameter_set",
    metavar="NAME",
    help="Parameter set: NAME, or NAME@VERSION. [default: the database's default]",
)
structure_only_option = click.option(
    "--structure-only", is_flag=True, help="Ignore what was fitted to this very compound."
)
model_option = click.option(
    "--model", metavar="NAME", help="Reference model for a liquid metal. [default: the best one]"
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")

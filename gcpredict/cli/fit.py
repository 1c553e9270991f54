"""`gcpredict fit`"""

import re
from pathlib import Path

import click

from gcpredict.cli import fitting
from gcpredict.cli.db import common
from gcpredict.cli.display import print_table
from gcpredict.cli.wording import wording_for
from gcpredict.db import drafts


@click.command("fit")
@fitting.table_arguments
@click.option("--name", default="fitted", show_default=True, help="The new set's name.")
@click.option(
    "-o", "--output", type=fitting.OUTPUT, help="Write the set to this file, not to the database."
)
@click.option("--dropped", type=fitting.OUTPUT, help="Write the points left out, with reasons.")
def command(
    tables: tuple[Path, ...],
    phase_limits: Path | None,
    mixtures: Path | None,
    pure: bool,
    name: str,
    output: Path | None,
    dropped: Path | None,
) -> None:
    """Fit a new parameter set to tables of measured densities.

    It starts from nothing, so it takes hundreds of compounds to predict well. To add a few
    measurements to an existing set, use `gcpredict db refit`.
    """
    from gcpredict.fitting.build import fit
    from gcpredict.fitting.files import read_fit_data, write_dropped
    from gcpredict.sets import file as set_file
    from gcpredict.tables.writing import OutputFormat

    if not re.fullmatch(set_file.SET_NAME, name):
        raise click.BadParameter("use letters, digits, '.', '_' and '-'.", param_hint="--name")
    for path in (output, dropped):
        fitting.check_output(path, *tables, phase_limits, mixtures)
    if dropped:
        OutputFormat.of(dropped, None)
    if output is None:
        with common.reading() as connection:
            drafts.require_free(connection, name)

    data = read_fit_data(tables, phase_limits, mixtures, fitting.note, pure, wording_for())
    with fitting.progress_shown() as progress:
        fitted = fit(data, name, progress)
    made = fitted.parameter_set
    if output:
        set_file.write(made, output)
    else:
        with common.changing() as change:
            drafts.create(change, "fit", made, name)
    if dropped:
        write_dropped(fitted.dropped, dropped)

    click.echo(
        f"Fitted {len(made.contributions):,} terms to {len(made.anchors):,} compounds, and "
        + (f"wrote {output}." if output else f"stored them as {name}@draft.")
    )
    if not made.phase_terms:
        click.echo("It has no phase limits, so it cannot tell where a compound is liquid.")
    if reasons := fitted.reasons():
        click.echo()
        print_table(reasons, ("Left out", "Points", "Compounds"))

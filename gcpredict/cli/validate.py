"""`gcpredict validate`"""

import json
import shlex
from pathlib import Path

import click

from gcpredict.cli import fitting, options
from gcpredict.cli.wording import wording_for
from gcpredict.db.loading import load_parameter_set
from gcpredict.errors import TableError
from gcpredict.extras import require


@click.command("validate")
@fitting.table_arguments
@click.option(
    "--cross-validate",
    is_flag=True,
    help="Fit five times, each without a fifth of the compounds, and score those.",
)
@options.parameter_set_option
@options.structure_only_option
@click.option(
    "--feos",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Compare with feos, whose parameter files are in this folder.",
)
@click.option("--page", type=fitting.OUTPUT, help="Also write a Markdown page with figures.")
@options.json_option
def command(
    tables: tuple[Path, ...],
    phase_limits: Path | None,
    mixtures: Path | None,
    pure: bool,
    cross_validate: bool,
    parameter_set: str | None,
    structure_only: bool,
    feos: Path | None,
    page: Path | None,
    as_json: bool,
) -> None:
    """Report accuracy by family against tables of measured densities."""
    from gcpredict.fitting import scoring
    from gcpredict.fitting.files import read_fit_data
    from gcpredict.fitting.validation import cross_validation, report
    from gcpredict.fitting.validation.page import CROSS_VALIDATED, as_text, write_page

    if cross_validate and parameter_set:
        raise click.UsageError("--cross-validate fits its own sets, so it takes no --set.")
    fitting.check_output(page, *tables, phase_limits, mixtures)
    if page:
        require("matplotlib", extra="plot", purpose="A page with figures")
    if feos:
        require("feos", extra="benchmark", purpose="The comparison with feos")
    data = read_fit_data(tables, phase_limits, mixtures, fitting.note, pure, wording_for())
    if scoring.within_measure(data.densities).empty:
        raise TableError("No point is at 230-480 K and up to 200 MPa, where accuracy is measured.")

    if cross_validate:
        with fitting.progress_shown() as progress:
            found, method = cross_validation.cross_validate(data, progress), CROSS_VALIDATED
    else:
        chosen = load_parameter_set(parameter_set)
        found = cross_validation.score(chosen, data, structure_only)
        method = (
            f"The set {chosen.label} as it stands. For compounds that it was fitted to, this is "
            "not predictive accuracy: --cross-validate gives that."
        )
    figures = report.tables_of(found, feos)
    if page:
        write_page(page, figures, found.densities, method, _command_line())
    if as_json:
        records = {name: report.as_records(table) for name, table in figures.items()}
        click.echo(json.dumps({"cross_validated": cross_validate, **records}, indent=2))
    else:
        click.echo(as_text(figures, method))


def _command_line() -> str:
    """This run's command, with each path cut down to its last two parts."""
    context = click.get_current_context()
    lines = ["gcpredict validate"]
    for parameter in context.command.params:
        value = context.params[str(parameter.name)]
        flag = [parameter.opts[-1]] if isinstance(parameter, click.Option) else []
        values = value if isinstance(value, tuple) else () if value is True else (value,)
        if value and parameter.name != "as_json":
            words = ["/".join(v.parts[-2:]) if isinstance(v, Path) else v for v in values]
            lines.append(shlex.join(flag + words))
    return " \\\n    ".join(lines)

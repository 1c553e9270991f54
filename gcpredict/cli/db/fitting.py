"""The commands that fit to the stored measurements."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gcpredict.cli import options
from gcpredict.cli.db import common
from gcpredict.cli.db.common import counted
from gcpredict.cli.db.sets import change_text, print_effects
from gcpredict.db import measurements, set_rows
from gcpredict.db.opening import open_database
from gcpredict.figures import save_figure
from gcpredict.fitting.pure.classic import fit_classic, linearity_plot

if TYPE_CHECKING:
    from gcpredict.upkeep.refitting import RefitReport

_source_option = click.option("--source", help="Use this source's measurements only.")


@click.command("refit")
@click.argument("name")
@click.option(
    "--prior",
    metavar="SET",
    default=set_rows.FIRST_DEFAULT,
    show_default=True,
    help="The set to start from.",
)
@click.option("--anchors-only", is_flag=True, help="Leave every other compound as it is.")
@click.option("--smiles", help="Use only this compound's points, or a mixture's: 'NCCO + O'.")
@_source_option
@click.option("--description", default="", help="Kept with the set.")
@options.json_option
def refit(as_json: bool, **choices: Any) -> None:
    """Refit a set to the measurements, as NAME@draft."""
    from gcpredict.upkeep import refitting  # SciPy is slow to import

    stages: set[str] = set()

    def progress(stage: str, finished: float) -> None:
        if stage not in stages and stage != "Done" and sys.stderr.isatty():
            stages.add(stage)
            click.echo(f"{stage}…", err=True)

    done = refitting.run(open_database(), refitting.RefitRequest(**choices), progress)
    with common.changing() as change:
        draft = done.store(change)
    report = done.report
    if as_json:
        return common.print_json(report)
    click.echo(f"Made {draft.label} from {report.prior} and {counted(report.points, 'point')}.")
    for dropped in report.dropped:
        ids = " ".join(map(str, dropped.first_ids)) + " …" * (
            dropped.points > len(dropped.first_ids)
        )
        click.echo(f"Left out {counted(dropped.points, 'point')}, {dropped.reason}: {ids}")
    if report.properties:
        click.echo("\nMean error on the other properties' points (a fit, not a prediction)")
        cells = (
            (
                each.smiles,
                each.property,
                each.points,
                *map(_percent, (each.before_percent, each.after_percent)),
            )
            for each in report.properties
        )
        sets = report.comparison.before, report.draft
        common.print_rows(cells, ("Compound", "Property", "Points", *sets))
    print_effects(report.comparison)
    if fitted := report.fitted_mixtures:
        names = "; ".join(fitted[:10]) + "; …" * (len(fitted) > 10)
        click.echo(f"The draft is fitted to these mixtures, so their errors are no test: {names}.")
    if left_out := report.left_out:
        click.echo(
            f"Predicted without their own points, {counted(left_out.compounds, 'new compound')} "
            f"have a median error of {left_out.before_percent:.2f} % with {report.prior} and "
            f"{left_out.after_percent:.2f} % after the refit."
        )
    _print_losses(report)
    return click.echo(f"To use it: gcpredict db publish {draft.name} --default")


def _percent(error: float | None) -> str:
    return "no answer" if error is None else f"{error:.1f} %"


def _print_losses(report: "RefitReport") -> None:
    for lost in report.lost_edits:
        label = lost.parameter_set
        click.echo(
            f"\nWarning: {report.draft} drops {counted(lost.total, 'hand edit')} of {label}."
        )
        edits = ((c.table, c.key, change_text(c.before, c.after)) for c in lost.first_changes)
        common.print_rows(edits, ("Table", "Key", f"{label} → {report.draft}"), lost.total)
        restart = f", or discard it and refit with --prior {label}" * (label != report.prior)
        click.echo(f"To keep an edit, make it again in the draft{restart}.")
    if report.widened:
        compounds = counted(report.total_widened, "compound")
        click.echo(f"\nWarning: the 95 % interval is at least twice as wide for {compounds}.")
        cells = (
            (
                each.smiles,
                f"{each.temperature_K:.2f}",
                f"{each.pressure_MPa:.4g}",
                f"± {each.before_kg_m3:.2f} ({each.before})",
                f"± {each.after_kg_m3:.2f}",
                f"{each.factor:.1f}",
            )
            for each in report.widened
        )
        headers = ("Compound", "T, K", "P, MPa", "Before, kg/m³", report.draft, "Factor")
        common.print_rows(cells, headers, report.total_widened)
        click.echo("Look for points that disagree with earlier data, or that this refit left out.")


@click.command("classic-fit")
@click.argument("smiles")
@_source_option
@click.option("--plot", type=common.FILE, help="Draw the linearity plot: a PNG, SVG or PDF.")
@options.json_option
def classic_fit(smiles: str, source: str | None, plot: Path | None, as_json: bool) -> None:
    """Fit a compound's four classic constants."""
    with common.reading() as connection:
        points = measurements.included(connection, smiles, source)
    fit = fit_classic(smiles, points)
    if plot:
        save_figure(linearity_plot(fit), plot)
    if as_json:
        return common.print_json(fit)
    common.print_rows(
        (
            (f"{i.temperature_K:.2f}", len(i.x), f"{i.Am:.5e}", f"{i.Bm:.5e}", f"{i.r_squared:.5f}")
            for i in fit.isotherms
        ),
        ("T, K", "Points", "Am, L²/mol²", "Bm, L⁴/mol⁴", "R²"),
    )
    error = fit.mean_error_percent
    return click.echo(
        f"\n{fit.canonical_smiles}, n = {fit.n}, its carbon count\n"
        "Am and Bm belong to this n: predict may use another n, and then shows other values.\n"
        f"Am = a2 + (a1/R)/T with a2 = {fit.a2:.6g}, a1/R = {fit.a1_over_R:.6g}\n"
        f"Bm = b2 + (b1/R)/T with b2 = {fit.b2:.6g}, b1/R = {fit.b1_over_R:.6g}\n"
        + (
            "These constants give no liquid at some of the points"
            if error is None
            else f"Mean error of the fit: {error:.3f} % over {counted(fit.points, 'point')}"
        )
        + f"; {fit.points_off_isotherms:,} were on no usable isotherm."
    )


COMMANDS = (refit, classic_fit)

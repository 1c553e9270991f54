"""`gcpredict db`"""

import click

from gcpredict.cli.db import admin, editing, fitting, measurements, names, sets


@click.group("db")
def command() -> None:
    """Maintain measurements and parameter sets.

    GCPREDICT_DATABASE_URL names the database; without it, a SQLite file of your own is used.

    \b
    gcpredict db import densities.csv
    gcpredict db refit lab
    gcpredict db publish lab --default
    gcpredict db rollback
    """


for _module in (measurements, fitting, sets, editing, names, admin):
    for _command in _module.COMMANDS:
        command.add_command(_command)

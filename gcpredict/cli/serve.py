"""`gcpredict serve`"""

import click


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 admits other hosts.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option(
    "--workers",
    default=1,
    show_default=True,
    type=click.IntRange(1, 64),
    help="Server processes. Each also runs one job at a time.",
)
def command(host: str, port: int, workers: int) -> None:
    """Run the HTTP service and its web page."""
    # Imported here, so that `gcpredict --help` does not wait for them.
    import uvicorn

    from gcpredict.api.logs import log_config
    from gcpredict.api.settings import Settings
    from gcpredict.db.opening import open_database

    # A faulty setting or database gets one sentence here, and not a traceback from each worker.
    Settings.from_environment()
    click.echo(f"Database: {open_database().name}", err=True)
    uvicorn.run(
        "gcpredict.api.app:create_app",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        log_config=log_config(),
        server_header=False,
        timeout_graceful_shutdown=10,
    )

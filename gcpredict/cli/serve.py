"""`gcpredict serve`"""

import re

import click


def _root_path(context: click.Context, option: click.Parameter, text: str) -> str:
    parts = [part for part in text.split("/") if part]
    if not all(re.fullmatch(r"(?!\.+$)[A-Za-z0-9._~@+-]+", part) for part in parts):
        raise click.BadParameter("give only the path, in ASCII, such as /tools/gcpredict.")
    return "".join(f"/{part}" for part in parts)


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
@click.option(
    "--root-path",
    default="",
    metavar="PATH",
    callback=_root_path,
    help="The sub-path under which a proxy shows the service, and which it strips.",
)
def command(host: str, port: int, workers: int, root_path: str) -> None:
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
        "gcpredict.api.server:create_served_app",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        root_path=root_path,
        log_config=log_config(),
        server_header=False,
        timeout_graceful_shutdown=10,
    )

"""``tugbench lab``."""

import os
import sys
from pathlib import Path
from typing import Annotated
from urllib.parse import quote

import typer

from tugbench.bundled import bundled
from tugbench.cli.notebooks import copy_notebooks
from tugbench.cli.terminal import say

START = "notebooks/01-start.ipynb"


def lab(
    folder: Annotated[
        Path,
        typer.Option(metavar="PATH", help="Where to work. The notebooks go into its notebooks/."),
    ] = Path(),
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, metavar="N", help="By default, 8888 or the next."),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open a browser, if there is one.")] = True,
    jupyter_options: Annotated[
        list[str] | None,
        typer.Argument(metavar="OPTION", help="After --, passed on to JupyterLab."),
    ] = None,
) -> None:
    """Open the workbench in JupyterLab. Notebooks that you have edited are kept."""
    root = folder.expanduser().resolve()
    for note in copy_notebooks(bundled("notebooks"), root / "notebooks"):
        say(note)
    # Otherwise a kernel that the user has installed elsewhere could shadow the one with tugbench.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    from jupyterlab.labapp import LabApp

    page = f"/lab/tree/{START}"
    arguments = [f"--ServerApp.root_dir={root}", f"--LabApp.default_url={page}", "--allow-root"]
    arguments += [] if port is None else [f"--port={port}"]
    arguments += [] if browser and _has_display() else ["--no-browser"]
    server = LabApp.initialize_server(argv=_merged(arguments, jupyter_options or []))
    token = server.identity_provider.token
    address = server.connection_url.rstrip("/") + page + (f"?token={quote(token)}" if token else "")
    server.io_loop.add_callback(_announce, address)  # once the server listens
    server.start()


def _announce(address: str) -> None:
    say("The workbench is at this address. Ctrl-C stops it.")
    print(address, flush=True)


def _merged(ours: list[str], theirs: list[str]) -> list[str]:
    """Jupyter refuses an option that comes twice, so the user's replaces ours."""
    stated = {each.partition("=")[0] for each in theirs}
    return [each for each in ours if each.partition("=")[0] not in stated] + theirs


def _has_display() -> bool:
    """Without one, Python would start a text browser in this terminal."""
    hints = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, hints))

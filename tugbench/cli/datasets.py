"""``tugbench datasets``."""

import json
from typing import Annotated, Any

import typer

from tugbench.cli.options import ListFormat
from tugbench.cli.terminal import FAILED, UsageError, as_usage, counted, printable, say
from tugbench.model.errors import check_choice


def datasets(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="NAME", help="By default, all of them.")
    ] = None,
    download: Annotated[
        bool, typer.Option("--download", help="Fetch the named sets now, for use offline.")
    ] = False,
    format: Annotated[ListFormat, typer.Option(help="How to print it.")] = ListFormat.table,
) -> None:
    """List the data sets, with their licences and what is on this machine."""
    from tugbench.datasets.loading import describe, fetch, known_names

    with as_usage():
        for name in names or ():
            check_choice("A data set", name, known_names())
    if download and not names:
        raise UsageError("Name what to download, as in: tugbench datasets uji-tug --download")
    faults = [fault for name in names or () for fault in fetch(name)] if download else []
    for fault in faults:
        say(f"Error: {fault}")
    described = [describe(name) for name in names or known_names()]
    if format == ListFormat.json:
        print(json.dumps(described, indent=2))
    else:
        print("\n".join(map(_text, described)), end="")
    raise typer.Exit(FAILED if faults else 0)


def _text(each: dict[str, Any]) -> str:
    here = f"{each['available']} of {each['recordings']} recordings, in {each['folder']}"
    if each["folder"] is None:
        here = "made when needed"
    elif not each["available"]:
        here = "not yet; it is downloaded on first use, or now with --download"
    people = counted(each["people"], "person", "people")
    facts = {
        "size": f"{counted(each['recordings'], 'recording')} of {people}",
        "placements": ", ".join(each["placements"]),
        "here": here,
        "licence": each["licence"],
        "cite": each["citation"],
    }
    lines = [f"  {key:<11} {printable(text)}\n" for key, text in facts.items() if text]
    return f"{each['name']}: {each['description']}\n" + "".join(lines)

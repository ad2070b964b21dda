"""``tugbench report``."""

from pathlib import Path
from typing import Annotated

import typer

from tugbench.cli import options
from tugbench.cli.terminal import FAILED, UsageError, check_output, is_file_output, say


def report(
    paths: options.Paths,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.html", help="The report to write.")
    ],
    method: options.MethodName = "auto",
    placement: options.Worn = None,
    rate: options.Rate = None,
    settings: options.Settings = None,
    course: options.Course = None,
    age: Annotated[float | None, options.positive("--age", "YEARS", "For the norms.")] = None,
    cut_off: Annotated[
        float | None, options.positive("--cut-off", "SECONDS", "A total time to compare with.")
    ] = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Also write the tables here, as CSV.")
    ] = None,
    columns: options.Columns = None,
    units: options.Units = None,
    load: options.Load = None,
) -> None:
    """Write a report of tests and measures, as one HTML file that works offline."""
    from tugbench.batch.sources import cohort_of, sources_of
    from tugbench.cli.choosing import choose_ready_method
    from tugbench.cli.running import study
    from tugbench.report.document import write_report

    if output.suffix.lower() not in (".html", ".htm") or not is_file_output(output):
        raise UsageError(f"--output cannot be {output}. Name a file, such as report.html.")
    chosen = choose_ready_method(method, settings, load)
    reading = options.reading_from(rate, placement, columns, units)
    sources = sources_of(paths)
    check_output(output, [method, load, *(source for _, source in sources)])
    with study(None, None, None, None) as (_, progress):
        failures = write_report(
            cohort_of(sources, reading),
            output,
            chosen,
            course_m=course,
            age_years=age,
            cut_off_s=cut_off,
            csv_folder=csv,
            progress=progress,
        )
    for cause in failures.values():
        say(f"Error: {cause}")
    say(f"Wrote {output}.")
    raise typer.Exit(FAILED if failures else 0)

"""``tugbench report``."""

from dataclasses import replace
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
    combine: options.Combine = False,
    offsets: options.Offsets = None,
    load: options.Load = None,
) -> None:
    """Write a report of tests and measures, as one HTML file that works offline."""
    from tugbench import datasets
    from tugbench.batch.sources import cohort_of, is_cohort
    from tugbench.cli.choosing import choose_ready_method
    from tugbench.cli.inputs import gather, reading_from
    from tugbench.cli.running import study
    from tugbench.report.document import write_report

    if output.suffix.lower() not in (".html", ".htm") or not is_file_output(output):
        raise UsageError(f"--output cannot be {output}. Name a file, such as report.html.")
    chosen = choose_ready_method(method, settings, load)
    reading = reading_from(rate, columns, units)
    sources, reading = gather(paths, reading, placement, combine, offsets)
    check_output(output, [method, load, *paths, *(source for _, source in sources)])
    cohort = cohort_of(sources, reading)
    if len(paths) == 1 and is_cohort(paths[0]):  # for its name and citation
        whole = datasets.load(Path(paths[0]), placement=reading.placement, progress=False)
        cohort = replace(whole, recordings=cohort.recordings)
    with study(None, None, None, None) as (_, progress):
        failures = write_report(
            cohort,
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

"""The files that a command writes: its result, and those that --report and --plot name."""

from collections.abc import Sequence
from typing import Any

from motifsparse_cli.errors import InputError, as_flag
from motifsparse_cli.formats.output import Output, endings, remove_temporary_files
from motifsparse_cli.report.figure import Figure, cut_errors
from motifsparse_cli.report.page import Provenance, page
from motifsparse_cli.report.plot import METADATA, as_image
from motifsparse_cli.report.record import as_json, verification_facts
from motifsparse_cli.report.verification_page import verification_parts
from motifsparse_cli.runtime.extras import require_extra
from motifsparse_cli.verify.result import Verification


class Outputs:
    """All are opened before anything is read, so that a bad name fails early."""

    def __init__(
        self, inputs: list[str], provenance: Provenance, invocation: dict[str, Any]
    ) -> None:
        self.invocation = invocation
        self._inputs = inputs
        self.provenance = provenance
        self.opened: list[Output] = []
        self._reports: list[Output] = []
        self._plots: list[Output] = []

    def open(self, path: str) -> Output:
        output = Output(path)
        self.opened.append(output)
        if any(output.is_file(0 if other == "-" else other) for other in self._inputs):
            raise InputError(f"{output.name} is also an input; choose another name for the output")
        if output.place and [each.place for each in self.opened].count(output.place) > 1:
            advice = "" if output.target else "; send the result to a file with -o"
            raise InputError(f"{output.name} is named for two outputs{advice}")
        return output

    def open_reports(self, reports: Sequence[str], plots: Sequence[str] | None) -> None:
        """`plots` is None for a command that draws nothing, and so has no HTML report either."""
        for path in plots or ():
            if endings(path)[0] not in METADATA:
                raise InputError(f"--plot {path}: the name must end in {' or '.join(METADATA)}")
            require_extra("matplotlib", "plot", "--plot")
        kinds = [".json"] if plots is None else [".json", ".html"]
        for path in reports:
            if endings(path)[0] not in (*kinds, ""):
                raise InputError(f"--report {path}: the name must end in {' or '.join(kinds)}")
        self._reports = [self.open(path) for path in reports]
        self._plots = [self.open(path) for path in plots or ()]

    def write_reports(
        self, facts: dict[str, Any], parts: Sequence[str] = (), figures: Sequence[Figure] = ()
    ) -> None:
        for report in self._reports:
            report.write(
                page(parts, self.provenance)
                if report.ending == ".html"
                else as_json(self.invocation | facts)
            )
        for plot in self._plots:
            plot.write(as_image(figures, plot.ending))

    def report_verification(self, verification: Verification) -> None:
        if self._reports or self._plots:
            has_page = any(report.ending == ".html" for report in self._reports)
            self.write_reports(
                verification_facts(verification, as_flag),
                verification_parts(verification, as_flag) if has_page else [],
                [cut_errors(result, verification.epsilon) for result in verification.results],
            )

    def commit(self) -> None:
        for output in self.opened:
            output.finish()
        for output in reversed(self.opened):  # Make sees the main output last
            output.commit()

    def close(self) -> None:
        for output in self.opened:
            output.close()
        remove_temporary_files()

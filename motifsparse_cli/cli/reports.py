"""The files that --report and --plot name."""

import shlex
import sys
from collections.abc import Sequence
from typing import Any

from motifsparse_cli.cli.job import Job
from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.output import endings
from motifsparse_cli.report.figure import Figure, cut_errors
from motifsparse_cli.report.page import Provenance, page
from motifsparse_cli.report.plot import METADATA, as_image
from motifsparse_cli.report.record import as_json, verification_facts
from motifsparse_cli.report.verification_page import verification_parts
from motifsparse_cli.runtime.extras import require_extra
from motifsparse_cli.verify.result import Verification


class Reports:
    def __init__(self, job: Job, reports: Sequence[str], plots: Sequence[str]) -> None:
        for plot in plots:
            if endings(plot)[0] not in METADATA:
                raise InputError(f"--plot {plot}: the name must end in {' or '.join(METADATA)}")
            require_extra("matplotlib", "plot", "--plot")
        self._job = job
        self._reports = [job.open_report(path, (".json", ".html")) for path in reports]
        self._plots = [job.open(path) for path in plots]

    def write(self, facts: dict[str, Any], parts: list[str], figures: list[Figure]) -> None:
        job = self._job
        for report in self._reports:
            if report.ending == ".html":
                command = shlex.join(["motifsparse", *sys.argv[1:]])
                title = "motifsparse: " + " and ".join(name for name, _ in job.digests)
                report.write(page(title, parts, Provenance(command, job.seed, job.digests)))
            else:
                report.write(as_json(facts))
        for plot in self._plots:
            plot.write(as_image(figures, plot.ending))

    def write_verification(self, verification: Verification) -> None:
        if self._reports or self._plots:
            figures = [cut_errors(result, verification.epsilon) for result in verification.results]
            self.write(verification_facts(verification), verification_parts(verification), figures)

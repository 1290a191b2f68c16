"""The tasks that write a dataset. They run alike in this process and on remote workers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

from .. import _native
from .._budget import Budget
from .._drawable import Drawable
from .._floats import default_floats
from .._options import Options
from ..writers.content import Content
from ..writers.formats import BY_NAME
from .part import Part
from .plan import DatasetPlan
from .receipts import receipt, receipt_name
from .replacing import publishing

Report: TypeAlias = Callable[[float], object]
"""A progress callback. It gets the fraction of a task that is done, and may raise to stop it."""

Task: TypeAlias = Callable[["Job", int, Part | None, Report], Any]
"""A method of `Job`, called with a part's or bundle's index and the part's record, if it has one.

It never returns None, which `JobHandle.run` uses to mean that the job was cancelled.
"""

_DRAWN = 0.999  # The progress once a part is drawn. 1 means that it is about to be published.


@dataclass(frozen=True)
class Job:
    """The state that a dataset's tasks share. `bundles` is empty unless it is by vertex."""

    folder: Path
    plan: DatasetPlan
    model: Drawable
    options: Options
    budget: Budget
    bundles: tuple[str, ...] = ()

    def sharing_the_machine(self) -> "Job":
        """This job with its default memory divided among the workers that the CPUs could run."""
        sorts = max(_native.cpus() // (self.options.threads or 1), 1)
        return (
            self if self.budget.memory else replace(self, budget=self.budget._replace(sorts=sorts))
        )

    def is_sound(self, index: int, known: Part | None, report: Report) -> bool:
        """Whether a part's file matches its record, `known`."""
        report(0.0)
        return known is not None and not known.problem(self.folder, lambda: report(0.0))

    @default_floats
    def ensure_part(self, index: int, known: Part | None, report: Report) -> Part:
        """Write one part and its receipt, unless the file already matches the record `known`.

        `report` is told 1 just before the part is moved into place.
        """
        if self.is_sound(index, known, report) and known:
            return known
        options = self.options._replace(shard=(index, self.plan.shards))
        content = Content(
            self.model, options, self.budget, None, lambda done: report(_DRAWN * done)
        )
        if self.plan.partition == "vertex":
            content = content.by_vertex(tuple(self.folder / name for name in self.bundles))
        name = self.plan.part_name(index)
        with publishing(self.folder, self.plan, name) as out:
            self._check_scratch()
            with self.budget.advising():
                edge_count = BY_NAME[self.plan.format].write(content, out)
            out.finish()
            part = Part.of(out.path, name, edge_count, lambda: report(_DRAWN))
            report(1.0)
        with publishing(self.folder, self.plan, receipt_name(name)) as out:
            out.write(receipt(self.plan, part))
        return part

    @default_floats
    def ensure_bundle(self, index: int, known: Part | None, report: Report) -> bool:
        """Write one shard's bundle unless it is there, and return whether it had to."""
        report(0.0)
        if (self.folder / self.bundles[index]).exists():
            return False
        sampler = self.options._replace(shard=(index, len(self.bundles))).sampler(self.model._core)
        with publishing(self.folder, self.plan, self.bundles[index]) as out:
            self._check_scratch()
            with self.budget.advising():
                _native.write_bundle(sampler, self.plan.shards, self.budget, out, report)
            report(1.0)
        return True

    def _check_scratch(self) -> None:
        """Check that the scratch folder exists here: a worker may be on another machine."""
        if self.budget.scratch != self.folder:
            self.budget.check_folder()

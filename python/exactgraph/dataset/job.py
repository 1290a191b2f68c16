"""The writing of parts, as the same task in this process or in another."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .._drawable import Drawable
from .._floats import default_floats
from .._options import Options
from ..writers.formats import BY_NAME
from ..writers.source import Source
from .part import Part
from .plan import Plan
from .receipts import receipt, receipt_name
from .replacing import publishing

_DRAWN = 0.999


@dataclass(frozen=True)
class Job:
    """What the parts of one dataset have in common."""

    folder: Path
    plan: Plan
    model: Drawable
    options: Options

    @default_floats
    def ensure_part(
        self, index: int, known: Part | None, report: Callable[[float], object]
    ) -> Part:
        """Write one part and its receipt, unless the file already matches the record `known`.

        `report` may raise to stop the work. It is told 1 just before the part is moved into place.
        """
        report(0.0)
        if known and not known.fault(self.folder, lambda: report(0.0)):
            return known
        source = Source(self.model, self.options._replace(shard=(index, self.plan.shards)), report)
        name = self.plan.part_name(index)
        with publishing(self.folder, self.plan, name) as out:
            edge_count = BY_NAME[self.plan.format].write(source, out)
            out.finish()
            part = Part.of(out.path, name, edge_count, lambda: report(_DRAWN))
            report(1.0)
        with publishing(self.folder, self.plan, receipt_name(name)) as out:
            out.write(receipt(self.plan, part))
        return part

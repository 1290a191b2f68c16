"""Writing edges to files. Parquet and npz are implemented here, the other formats in the crate."""

from .file import Written, write_file
from .forecast import estimated_bytes
from .formats import FORMATS
from .target import Target

__all__ = ["FORMATS", "Target", "Written", "estimated_bytes", "write_file"]

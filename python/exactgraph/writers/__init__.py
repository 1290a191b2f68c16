"""Edges into files. The crate has the formats, but for Parquet and npz."""

from .file import Written, write_file
from .forecast import estimated_bytes
from .formats import FORMATS
from .target import Target

__all__ = ["FORMATS", "Target", "Written", "estimated_bytes", "write_file"]

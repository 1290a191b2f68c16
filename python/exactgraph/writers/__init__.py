"""Edges into files. The formats see a `Source` of edges and know nothing of models."""

from .file import Written, estimated_bytes, write_file
from .formats import FORMATS
from .target import Target

__all__ = ["FORMATS", "Target", "Written", "estimated_bytes", "write_file"]

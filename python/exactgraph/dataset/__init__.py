"""Sharded datasets: a folder of parts and the manifest that describes them."""

from .manifest import DatasetError
from .verification import verify

__all__ = ["DatasetError", "verify"]

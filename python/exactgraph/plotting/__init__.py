"""A picture of a graph beside what its model expects."""

from .figure import plot

__all__ = ["plot"]

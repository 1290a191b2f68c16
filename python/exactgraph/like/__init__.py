"""From any graph to the targets of a fit."""

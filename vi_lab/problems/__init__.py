"""Variational inequalities, and what can be said of one before it is solved."""

from vi_lab.problems.kinds import LVI, VI, SeparableVI

__all__ = ["LVI", "VI", "SeparableVI"]

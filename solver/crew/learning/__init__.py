"""The tightest rules and limits that a railway's own plan keeps, as proposals."""

from solver.crew.learning.learner import learn
from solver.crew.learning.proposal import Lessons, Proposal

__all__ = ["Lessons", "Proposal", "learn"]

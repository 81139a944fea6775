"""Editing a plan by hand: move a trip, swap two tails, mend or suspend a duty."""

from solver.crew.editing.editor import Editor
from solver.crew.editing.edits import Edit, Mend, Move, Outcome, Suspend, Swap
from solver.crew.editing.network import Network
from solver.crew.editing.work import with_uncovered

__all__ = [
    "Edit",
    "Editor",
    "Mend",
    "Move",
    "Network",
    "Outcome",
    "Suspend",
    "Swap",
    "with_uncovered",
]

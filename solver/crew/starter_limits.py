"""Soft limits that give duties a good shape on most railways. No case has them unasked."""

from solver.crew.limits import Limit

_HOUR = 3600.0

STARTER_LIMITS = (
    Limit("changes", most=0, penalty=0.035),
    Limit("stint", most=4 * _HOUR, penalty=0.002),
    Limit("driving", least=10 * _HOUR, scope="total", penalty=0.001),
)

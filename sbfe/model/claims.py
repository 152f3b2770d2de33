"""Checks on what sbfe is about to claim.

A number that contradicts a theorem shows a bug. It must never be bent into agreement, since that would turn
the bug into a proof. The claim is withheld with a warning, which the tests treat as a failure.
"""

import warnings

# The solver of the linear programmes is right to about this share, and all else to far more digits.
_ROUNDING = 1e-6


class BrokenClaim(RuntimeWarning):
    pass


def is_at_most(low: float, high: float, claim: str, scale: float = 0.0) -> bool:
    """Whether `low <= high` but for rounding, in numbers of that size or of the size `scale`."""
    holds = low <= high + _ROUNDING * max(abs(high), scale)
    if not holds:
        message = f"sbfe found a fault in its own work, and withholds the result: {claim} ({low} > {high})."
        warnings.warn(message, BrokenClaim, stacklevel=2)
    return holds

"""How likely a formula is to be true."""

from sbfe.model import claims
from sbfe.problem.instance import Instance


def probability(instance: Instance) -> float | None:
    """P(f = 1) for one formula that is true or false, else None. Raises OutOfReach when it is too dear."""
    if not instance.kind.is_true_or_false:
        return None
    chances = instance.kind.answer_chances(instance.question, instance.nothing_seen, instance.chances)
    assert chances
    return min(chances[True], 1.0) if claims.is_at_most(chances[True], 1, "a chance is at most 1") else None

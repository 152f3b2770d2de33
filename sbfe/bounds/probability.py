"""How likely a formula is to be true."""

from sbfe.instance import Instance
from sbfe.question.evaluation import Evaluation


def probability(instance: Instance) -> float | None:
    """P(f = 1) for one formula to evaluate, else None. Raises OutOfReach when it is too dear."""
    if instance.problem.kind != "evaluate" or len(instance.formulas) != 1:
        return None
    question = instance.asked
    assert isinstance(question, Evaluation)
    return min(1.0, question.functions[0].probability(instance.chances[:, 1].tolist()))

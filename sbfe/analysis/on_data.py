"""What a strategy costs on past cases, whose tests need not be independent."""

from typing import Any

import numpy as np

from sbfe.problem.data import Observed
from sbfe.strategy.machinery.follow import follow
from sbfe.strategy.machinery.policy import Policy


def cost_on_data(policy: Policy[Any], observed: Observed) -> float:
    instance = policy.instance
    if not instance.names:
        return 0.0
    rows = np.stack([observed.outcomes[name] for name in instance.names], axis=1).astype(np.int16)
    distinct, counts = np.unique(rows.view(f"V{rows.strides[0]}"), return_counts=True)
    made = follow(policy, distinct.view(np.int16).reshape(len(distinct), -1)).made
    return float(counts @ made @ instance.costs / len(rows))

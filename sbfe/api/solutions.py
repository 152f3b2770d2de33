"""What `compare` returns."""

import contextlib
import html

from sbfe.analysis.tree import TreeNode
from sbfe.api.solution import Solution
from sbfe.model import budget
from sbfe.model.errors import InputError, OutOfReach
from sbfe.strategy.best import BEST


class Solutions(dict[str, Solution]):
    """A dict, which a notebook shows as trees and cost maps."""

    def _export(self, file_format: str, *, as_map: bool = False) -> bytes:
        from sbfe.draw.lineup import Entrant, Lineup  # Graphviz is slow to import
        from sbfe.export.picture import export_lineup
        from sbfe.export.scenes import ask_here

        comparisons = {getattr(solution, "_comparison", None) for solution in self.values()}
        if len(comparisons) != 1 or (comparison := comparisons.pop()) is None:
            raise InputError("Only the solutions of one call of compare can be shown together.")
        try:
            with budget.limited(comparison.seconds):
                entrants = [
                    Entrant([name], TreeNode.root(s._policy), s._mean, s._cost)
                    for name, s in self.items()
                    if s._policy and s._mean
                ]
                if not entrants:
                    raise OutOfReach(
                        "; ".join(f"{name} was skipped, as {s.skipped}" for name, s in self.items())
                    )
                solver = comparison.solver()
                bracket = comparison.bracket() if BEST.name in self and not solver else None
                return export_lineup(Lineup(entrants, solver, bracket, ask_here), file_format, as_map=as_map)
        except OutOfReach as error:
            raise InputError(f"There is no picture to save: {error}.") from None

    def _repr_html_(self) -> str | None:
        """In a frame, which keeps its styles and scripts apart from the notebook's."""
        with contextlib.suppress(InputError):
            page = html.escape(self._export("html").decode())
            style = "width:100%;height:720px;border:0"
            return f'<iframe title="Decision trees" style="{style}" allowfullscreen srcdoc="{page}"></iframe>'
        return None

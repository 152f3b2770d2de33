"""Each strategy in a few lines, with the lines that a step is on marked."""

import html

from sbfe.strategy.machinery.definition import Stage, Strategy


def pseudocode_html(strategy: Strategy, stage: Stage) -> str:
    lines = []
    for lit_at, text in [*strategy.pseudocode, ("finished", "return the answer")]:
        current = ' class="lit" aria-current="step"' if lit_at == stage else ""
        lines.append(f"<li{current}>{html.escape(text)}</li>")
    return f'<ol class="sbfe-code" aria-label="Pseudocode">{"".join(lines)}</ol>'

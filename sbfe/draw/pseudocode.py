"""Each strategy in a few lines, with the lines that a step is on marked."""

import html

_LOOP, _END = "while the answer is not certain:", "return the answer"
_TEST = ("made", "    test j, and pay its cost")
_GAINS = ("choosing", "    gain[j] ← expected progress from j")

# Each line goes with the stage of a step at which it is lit.
_LINES = {
    "ag": [("", _LOOP), _GAINS, ("chosen", "    j ← least cost[j] / gain[j]"), _TEST],
    "adg": [
        ("", "residual ← cost"),
        ("", _LOOP),
        _GAINS,
        ("chosen", "    j ← least residual[j] / gain[j], call it y"),
        ("made", "    residual ← residual − y · gain"),
        _TEST,
    ],
    "opt": [
        ("", _LOOP),
        ("choosing", "    to_go[j] ← cost[j] + best average after j"),
        ("chosen", "    j ← least to_go[j]"),
        _TEST,
    ],
    "cheapest": [("", _LOOP), ("chosen", "    j ← cheapest test that can still matter"), _TEST],
    "in-order": [("", _LOOP), ("chosen", "    j ← first test that can still matter"), _TEST],
}


def pseudocode_html(strategy: str, stage: str) -> str:
    """`stage` is "choosing", "chosen", "made" or "finished"."""
    lines = []
    for lit_at, text in [*_LINES[strategy], ("finished", _END)]:
        current = ' class="lit" aria-current="step"' if lit_at == stage else ""
        lines.append(f"<li{current}>{html.escape(text)}</li>")
    return f'<ol class="sbfe-code" aria-label="Pseudocode">{"".join(lines)}</ol>'

"""A tree as a LaTeX document for the forest package."""

from collections.abc import Sequence

from sbfe.draw.style import LOSS, colour
from sbfe.draw.tree.graph import edge_width
from sbfe.draw.tree.labels import edge_label, label_of
from sbfe.draw.tree.scene import SceneNode

_DOCUMENT = r"""% For names outside the Latin alphabet, use lualatex and a font that has them.
\documentclass[border=4pt]{standalone}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  % A letter that pdflatex lacks is printed as a question mark.
  \expandafter\def\csname UTFviii@undefined@err\endcsname#1{?}
\fi
\usepackage{forest}
\definecolor{strategy}{HTML}{STRATEGY}
\definecolor{loss}{HTML}{LOSS}
\forestset{
  test/.style={draw=strategy, fill=strategy!20, rounded corners},
  folded/.style={draw=strategy, dashed, rounded corners},
  leaf/.style={draw, rounded corners=8pt},
  common/.style={draw=black!25, fill=black!6},
  true/.style={fill=black!85, text=white},
  % An outcome is a node of its own, so that forest leaves room for its words.
  outcome/.style={font=\footnotesize, inner sep=2pt, l sep=0pt, edge={line width=#1pt, black!60}},
}
\begin{document}
\begin{forest}
for tree={GROWTH, align=center, parent anchor=children, child anchor=parent, anchor=parent,
  l=0pt, l sep=7mm, s sep=2mm, tier/.option=level}
"""
_THINNER = 0.5  # than on the screen, where the letters are larger
_WORDS = {"\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum", "<": "textless"}
_WORDS |= {">": "textgreater", "|": "textbar", '"': "textquotedbl", "`": "textasciigrave", "…": "dots"}
_ESCAPES = str.maketrans(
    {char: rf"\{word}{{}}" for char, word in _WORDS.items()}
    | {char: "\\" + char for char in "#$%&_{}"}
    | {char: f"{{{char}}}" for char in "[]-*,'"}
    | {"≤": r"$\le$", "≥": r"$\ge$", "≈": r"$\approx$", "♦": r"$\diamond$", "≠": r"$\ne$"}
    | dict.fromkeys(map(chr, [*range(32), 127]), " ")
)


def forest(shown: list[SceneNode], strategy: str, horizontal: bool, caption: Sequence[str]) -> str:
    """The first line of the `caption` is a title."""
    head = _DOCUMENT.replace("STRATEGY", colour(strategy)[1:].upper()).replace("LOSS", LOSS[1:].upper())
    lines: list[str] = []
    stack: list[tuple[SceneNode | None, str, int]] = [(shown[0], "", 0)]
    while stack:
        item, outcome, depth = stack.pop()
        if item is None:
            lines[-1] += "]]" if outcome else "]"
            continue
        lines.append(f"{'  ' * depth}{outcome}[{{{_content(item)}}}, {_style(item)}, no edge")
        stack.append((None, outcome, depth))
        below = reversed(item.children.items())
        stack += [(child, _outcome(item, s, shown[0].reach), depth + 1) for s, child in below]
    growth = "grow'=east" if horizontal else "grow=south"
    title, *rest = (line.translate(_ESCAPES) for line in caption)
    key = "\\\\\n".join([rf"\textbf{{{title}}}", *(rf"\strut {line}" for line in rest)])
    lines.append(
        rf"\node[below=3mm, align=left, font=\footnotesize] at (current bounding box.south) {{{key}}};"
    )
    return head.replace("GROWTH", growth) + "\n".join(lines) + "\n\\end{forest}\n\\end{document}\n"


def _style(item: SceneNode) -> str:
    common = item.kind == "test" and item.standing == "common"
    return item.kind + ", common" * common + ", true" * (item.kind == "leaf" and item.node.result is True)


def _content(item: SceneNode) -> str:
    label = label_of(item, narrow=False)
    lines = [line.translate(_ESCAPES) for line in label.lines]
    lines += [rf"\textcolor{{loss}}{{{mark.translate(_ESCAPES)}}}" for mark in label.marks]
    return r"\\".join(lines)


def _outcome(item: SceneNode, outcome: int, whole: float) -> str:
    """Opens the node that names the outcome, at the end of a line as thick as it is likely."""
    text = r"\\".join(line.translate(_ESCAPES) for line in edge_label(item.node, outcome).lines)
    width = _THINNER * edge_width(item, outcome, whole)
    return f"[{{{text}}}, outcome={width:.2f}{'' if text else ', coordinate'} "

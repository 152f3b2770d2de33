"""From a syntax tree to text or LaTeX."""

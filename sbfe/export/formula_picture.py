"""The formula's picture as a file."""

from sbfe.draw.formula.drawing import Drawing
from sbfe.draw.formula.picture import Folding, FormulaPicture
from sbfe.draw.formula.wiring import has_picture
from sbfe.draw.key import formula_key, key_lines
from sbfe.draw.tree.graph import render
from sbfe.export.statement import stated
from sbfe.model.errors import InputError
from sbfe.problem.instance import Instance

FORMULA_FORMATS = ("svg", "png", "pdf", "dot")
_SHEET = (1_100, 800)  # points. It settles which way the gates grow, but the picture may outgrow it.


def export_formula(instance: Instance, file_format: str) -> bytes:
    """All of it, or as many of the upper gates as can be laid out."""
    if file_format not in FORMULA_FORMATS:
        endings = ", ".join(f".{ending}" for ending in FORMULA_FORMATS)
        raise InputError(
            f'A formula cannot be saved as ".{file_format}". End the name with one of {endings}.'
        )
    if not has_picture(instance.kind):
        raise InputError(f"A {instance.kind.name} problem has no formula to draw. Use --view tree or map.")
    picture = FormulaPicture(instance)
    return formula_file(picture, picture.draw(Folding(_SHEET, "all")), file_format)


def formula_file(picture: FormulaPicture, drawing: Drawing, file_format: str) -> bytes:
    key = key_lines(formula_key(drawing.signs))
    source = drawing.source(["The formula", *stated(picture.instance), " ", picture.idea, *key])
    return source.encode() if file_format == "dot" else render(source, file_format)

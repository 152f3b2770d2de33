"""Open-PSA's Boolean formulas, written in the formula language."""

from typing import NamedTuple

from sbfe.files.fault_tree import GateDefinition
from sbfe.files.open_psa.definitions import Definition, Namespace, unsupported
from sbfe.files.open_psa.elements import Element
from sbfe.formula.names import clip
from sbfe.formula.writing.printer import quote_name

_EVENTS = ("gate", "basic-event", "house-event")
_ARITIES = {"not": (1,), "imply": (2,)} | dict.fromkeys(
    ("and", "or", "xor", "iff", "nand", "nor", "atleast", "cardinality"), ()
)


class _Text(NamedTuple):
    text: str
    inputs: tuple[str, ...] = ()
    is_atom: bool = True

    @property
    def operand(self) -> str:
        return self.text if self.is_atom else f"({self.text})"


def read_gates(events: Namespace) -> dict[str, GateDefinition]:
    """The gates, and the house events as gates that are `true` or `false`."""
    gates: dict[str, GateDefinition] = {}
    for definition in events.by_name.values():
        if definition.kind != "basic-event":
            gates |= _Writer(definition, events).gates()
    return gates


class _Writer:
    def __init__(self, definition: Definition, events: Namespace) -> None:
        self.definition = definition
        self.events = events
        self.parts: dict[str, GateDefinition] = {}

    def gates(self) -> dict[str, GateDefinition]:
        element, scope = self.definition.element, self.definition.scope
        if self.definition.kind == "gate":
            body = self._formula(element.holding(1)[0])
        elif not element.holding(0, 1):
            body = _Text("false")
        elif element.children[0].tag == "constant":
            body = self._formula(element.children[0])
        else:
            raise unsupported(element.children[0], '<constant value="true"/> or "false"')
        gate = GateDefinition(body.text, body.inputs, element.place, scope[0] if scope else "")
        return {self.definition.name: gate, **self.parts}

    def _formula(self, element: Element) -> _Text:
        if element.tag == "constant":
            return _Text("true" if element.truth else "false")
        if element.tag == "event" or element.tag in _EVENTS:
            name = self._referred(element)
            return _Text(quote_name(name), (name,))
        if element.tag not in _ARITIES:
            raise unsupported(element, f"an event, or one of {', '.join(_ARITIES)}")
        operands = [self._formula(child) for child in element.holding(*_ARITIES[element.tag])]
        if element.tag == "cardinality":
            operands = [self._named(operand, element) for operand in operands]
        inputs = tuple(name for operand in operands for name in operand.inputs)
        return _Text(_connected(element, operands), inputs, is_atom=element.tag == "atleast")

    def _referred(self, reference: Element) -> str:
        kind = reference.tag
        if kind == "event" and "type" in reference.attributes:
            kind = reference.choice("type", *_EVENTS)
        found, shown = self.events.find(reference, self.definition.scope), clip(reference.name)
        if found is None:
            if kind in ("event", "basic-event"):  # the format lets a basic event go undeclared
                return reference.name
            raise reference.place.error(
                f'The {kind.replace("-", " ")} "{shown}" is never defined. Check its spelling, or open the '
                "file that defines it together with this one."
            )
        if kind not in ("event", found.kind):
            raise reference.place.error(
                f'"{shown}" is used as a <{kind}>, but {found.element.place} defines it as a '
                f"<{found.kind}>. Make the two agree."
            )
        return found.name

    def _named(self, operand: _Text, element: Element) -> _Text:
        """A cardinality writes its operands twice, so nested ones would double at each level."""
        if operand.is_atom and len(operand.inputs) <= 1 and not operand.text.endswith(")"):
            return operand
        name = f"{self.definition.name} #{len(self.parts) + 1}"
        if name in self.events.by_name:
            raise element.place.error(
                f'The name "{clip(name)}" is needed for a part of this gate. Rename it.'
            )
        self.parts[name] = GateDefinition(operand.text, operand.inputs, element.place)
        return _Text(quote_name(name), (name,))


def _connected(element: Element, operands: list[_Text]) -> str:
    def joined(operator: str) -> str:
        return f" {operator} ".join(operand.operand for operand in operands)

    listed = ", ".join(operand.text for operand in operands)
    match element.tag:
        case "not":
            return f"not {operands[0].operand}"
        case "nand" | "nor":
            return f"not ({joined(element.tag[1:])})"
        case "imply":
            return joined("->")
        case "iff" if len(operands) == 2:
            return joined("<->")
        case "iff":  # associative, so true when an even number of its operands are false
            return joined("xor") if len(operands) % 2 else f"not ({joined('xor')})"
        case "atleast":
            return f"atleast({_count(element, 'min')}, {listed})"
        case "cardinality":
            least, most = _count(element, "min"), _count(element, "max")
            if least > most:
                raise element.place.error(f"{element} has a min above its max. Swap them.")
            return f"atleast({least}, {listed}) and atmost({most}, {listed})"
    return joined(element.tag)


def _count(element: Element, attribute: str) -> int:
    number = element.place.number(element.get(attribute))
    if number < 0 or not number.is_integer():
        raise element.place.error(f"The {attribute} of {element} is {number:g}. Make it 0, 1, 2 or the like.")
    return int(number)

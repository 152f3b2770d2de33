"""An evaluator and a formula generator that share no code with the product."""

import random
from fractions import Fraction
from functools import reduce
from itertools import product

from sbfe.formula.reading.parse import parse
from sbfe.formula.syntax import Compare, Const, Count, Gate, IfElse, NormalForms, Not, Sum, Table, Var

NAMES = ("a", "v", "e1", "x_2", "fever", "age > 65")
GATES = {
    "and": all,
    "or": any,
    "xor": lambda bits: sum(bits) % 2 == 1,
    "iff": lambda bits: reduce(lambda p, q: p == q, bits),
    "implies": lambda bits: reduce(lambda q, p: q or not p, reversed(bits)),
    "nand": lambda bits: not all(bits),
    "nor": lambda bits: not any(bits),
}


def value(node, x):
    match node:
        case Const():
            return node.value
        case Var():
            return x[node.name]
        case Not():
            return not value(node.operand, x)
        case Gate():
            return GATES[node.op]([value(operand, x) for operand in node.operands])
        case Count():
            n, k = sum(value(operand, x) for operand in node.operands), node.k
            outcomes = {
                "atleast": n >= k,
                "atmost": n <= k,
                "exactly": n == k,
                "maj": 2 * n > len(node.operands),
            }
            assert node.op != "maj" or k == len(node.operands) // 2 + 1
            return outcomes[node.op]
        case Sum():
            terms = zip(node.weights, node.operands, strict=True)
            return node.constant + sum(weight for weight, operand in terms if value(operand, x))
        case Compare():
            p, q = value(node.left, x), value(node.right, x)
            return {">=": p >= q, ">": p > q, "<=": p <= q, "<": p < q, "=": p == q, "!=": p != q}[node.op]
        case IfElse():
            return value(node.then if value(node.condition, x) else node.otherwise, x)
        case Table():
            return node.bits[int("".join(str(int(x[name])) for name in node.names), 2)] == "1"
        case NormalForms():
            assert value(node.cnf, x) == value(node.dnf, x)
            return value(node.cnf, x)
    raise TypeError(node)


def inputs(names):
    return [dict(zip(names, bits, strict=True)) for bits in product((False, True), repeat=len(names))]


def truth(node, names):
    return "".join(str(int(value(node, x))) for x in inputs(names))


def body(text, **options):
    (line,) = parse(text, **options).lines
    return line.body


def random_formula(rng: random.Random, depth: int):
    def several(low, high):
        return tuple(random_formula(rng, rng.randrange(depth)) for _ in range(rng.randint(low, high)))

    def side():
        operands = several(0, 3)
        numbers = [
            Fraction(rng.randint(-4, 4), rng.choice((1, 1, 1, 3, 10))) for _ in range(len(operands) + 1)
        ]
        return Sum(tuple(numbers[1:]), operands, numbers[0])

    match rng.choice(("gate", "gate", "not", "count", "compare", "if", "table")) if depth else "leaf":
        case "gate":
            op = rng.choice(list(GATES))
            return Gate(op, several(2, 2 if op in ("nand", "nor") else 4))
        case "not":
            return Not(random_formula(rng, depth - 1))
        case "count":
            op, operands = rng.choice(("atleast", "atmost", "exactly", "maj")), several(1, 5)
            return Count(op, len(operands) // 2 + 1 if op == "maj" else rng.randint(0, 4), operands)
        case "compare":
            return Compare(side(), rng.choice((">=", ">", "<=", "<", "=", "!=")), side())
        case "if":
            return IfElse(*several(3, 3))
        case "table":
            names = tuple(rng.sample(NAMES, rng.randint(1, 3)))
            return Table(names, "".join(rng.choices("01", k=2 ** len(names))))
    return Const(rng.random() < 0.5) if rng.random() < 0.1 else Var(rng.choice(NAMES))

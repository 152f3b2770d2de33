"""Open-PSA, Galileo and DIMACS files, against values worked out by hand or in another way."""

import json
import math
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.linalg import expm

import sbfe
from sbfe.bounds.probability import probability
from sbfe.cli import main
from sbfe.files.formats import open_files
from sbfe.files.source import Source
from sbfe.problem.instance import Instance

SAMPLES = Path(__file__).parent / "samples"
COOLING = [SAMPLES / "cooling.xml", SAMPLES / "cooling-data.xml"]
A, B, C = (f'<event name="{name}"/>' for name in "abc")
TIME = "<system-mission-time/>"


def opened(*texts, name="t", top=None, hours=None):
    return open_files([Source(name, t.encode() if isinstance(t, str) else t) for t in texts], top, hours)


def model(*parts):
    return f'<opsa-mef><define-fault-tree name="F">\n{"".join(parts)}</define-fault-tree></opsa-mef>'


def define(kind, name, body="", more=""):
    return f'<define-{kind} name="{name}" {more}>{body}</define-{kind}>'


def tag(name, *parts):
    inside = "".join(part if isinstance(part, str) else f'<float value="{part}"/>' for part in parts)
    return f"<{name}>{inside}</{name.split()[0]}>"


def chance(expression, *parameters, hours=100):
    text = model(define("gate", "T", A), define("basic-event", "a", expression), *parameters)
    return float(opened(text, hours=hours).variables[0].p)


def value(problem, **outcomes):
    return sbfe.run(problem, "in-order", test=outcomes.__getitem__).result


@pytest.mark.parametrize("files", [COOLING, COOLING[::-1], [SAMPLES / "cooling.dft"]])
@pytest.mark.parametrize("hours", [None, 24])
def test_the_chance_of_the_top_event(files, hours):
    problem = sbfe.load(*files, mission_time=hours)
    pump = 1 - math.exp(-2e-5 * (hours or 8760))
    expected = 1 - (1 - 0.1 * 0.05) * (1 - 3 * pump**2 + 2 * pump**3)
    assert probability(Instance(problem)) == pytest.approx(expected, rel=1e-9)
    assert f"mission time of {hours or '8,760'} hours" in problem.warnings[0]
    assert {variable.cost for variable in problem.variables} == {1}


def test_the_command_line_takes_files_a_top_gate_a_mission_time_and_a_table(tmp_path):
    (table := tmp_path / "costs.csv").write_text("name,cost\npump-1,1000\npump-2,1000\npump-3,1000")
    options = ["--top", "pumps", "--mission-time", "0", "--table", str(table), "--json"]
    result = CliRunner().invoke(main, ["solve", *map(str, COOLING), *options])
    assert json.loads(result.stdout)["strategies"]["opt"]["expected_cost"] == 2000
    assert "mission time of 0 hours" in result.stdout


@pytest.mark.parametrize(
    ("formula", "meaning"),
    [
        (tag("and", A, tag("or", B, tag("not", C))), lambda a, b, c: a and (b or not c)),
        (tag("nand", A, B, C), lambda a, b, c: not (a and b and c)),
        (tag("nor", A, B, C), lambda a, b, c: not (a or b or c)),
        (tag("xor", A, B, C), lambda a, b, c: a ^ b ^ c),
        (tag("iff", A, B, C), lambda a, b, c: (a == b) == c),
        (tag("iff", A, B, C, A), lambda a, b, c: b == c),
        (tag("imply", tag("imply", A, B), C), lambda a, b, c: (a and not b) or c),
        (tag('atleast min="2"', A, B, tag("not", C)), lambda a, b, c: a + b + (not c) >= 2),
        (tag('cardinality min="1" max="1"', tag("or", A, B), C), lambda a, b, c: (a or b) != c),
        (
            tag("or", A, tag("and", B, '<house-event name="on"/>'), '<event name="off"/>'),
            lambda a, b, c: a or b,
        ),
        (tag("and", A, '<constant value="true"/>'), lambda a, b, c: a),
    ],
)
def test_connectives(formula, meaning):
    houses = define("house-event", "on", '<constant value="true"/>'), define("house-event", "off")
    problem = opened(model(define("gate", "T", formula), *houses))
    for a, b, c in product((False, True), repeat=3):
        assert value(problem, a=a, b=b, c=c) == meaning(a, b, c)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (tag("sub", 1, tag("exp", tag("mul", tag("neg", 0.001), TIME))), 1 - math.exp(-0.1)),
        (tag("div", tag("max", 1, tag("pow", 2, 3)), 4, tag("add", 6, 4)), 0.2),
        (tag("ite", tag("gt", TIME, 50), 0.3, tag("div", 1, 0)), 0.3),
        (tag("switch", tag("case", tag("eq", 1, 2), 0.1), tag("case", tag("df", 1, 2), 0.2), 0.3), 0.2),
        (tag("GLM", 0.1, 0.01, 0.03, TIME), 0.25 - (0.25 - 0.1) * math.exp(-4)),
        (tag("Weibull", 200, 2, 20, TIME), 1 - math.exp(-0.16)),
        (tag("periodic-test", 0.001, 30, 25, TIME), 1 - math.exp(-0.015)),
        (tag("uniform-deviate", 0.1, 0.3), 0.2),
        (tag("lognormal-deviate", 0.01, 3, 0.95), 0.01),
        (tag("gamma-deviate", 2, 0.1), 0.2),
        (tag("beta-deviate", 1, 3), 0.25),
        (tag("histogram", 0, tag("bin", 1, 0.1), tag("bin", 4, 0.5)), 0.4),
    ],
)
def test_expressions(expression, expected):
    assert chance(expression) == pytest.approx(expected, rel=1e-12)


def test_a_periodic_test_with_repair_agrees_with_its_markov_chain():
    rates = np.array([[-0.01, 0.01, 0], [0, 0, 0], [0.2, 0, -0.2]])  # up, failed, in repair
    state = expm(rates * 25)[0]
    for hours in (30, 30, 15):
        state = np.array([state[0], 0, state[1] + state[2]]) @ expm(rates * hours)
    assert chance(tag("periodic-test", 0.01, 0.2, 30, 25, TIME)) == pytest.approx(1 - state[0])


def test_a_rate_in_years_is_converted():
    rate = define("parameter", "r", '<float value="0.5"/>', 'unit="years-1"')
    expression = tag("exponential", '<parameter name="r"/>', TIME)
    assert chance(expression, rate, hours=8760) == pytest.approx(1 - math.exp(-0.5))


def test_private_names_stay_apart():
    def train(name, p):
        own = define("basic-event", "a", f'<float value="{p}"/>') + define("gate", "down", A)
        return define("component", name, own, 'role="private"')

    top = define("gate", "T", tag("and", '<gate name="L.down"/>', '<gate name="F.R.down"/>'))
    problem = opened(model(top, train("L", 0.1), train("R", 0.2)))
    assert {v.name: float(v.p) for v in problem.variables} == {"F.L.a": 0.1, "F.R.a": 0.2}


def test_long_chains_of_gates_and_parameters_do_not_overflow_the_stack():
    gates = [define("gate", f"g{n}", tag("or", f'<gate name="g{n + 1}"/>', A)) for n in range(1500)]
    numbers = [define("parameter", f"r{n}", f'<parameter name="r{n + 1}"/>') for n in range(1500)]
    ends = define("gate", "g1500", B), define("parameter", "r1500", '<float value="0.25"/>')
    problem = opened(model(*gates, *numbers, *ends, define("basic-event", "a", '<parameter name="r0"/>')))
    assert {v.name: v.p for v in problem.variables} == {"a": 0.25, "b": 0.5}
    assert 'no probability for "b"' in problem.warnings[0]


T = define("gate", "T", A)
GALILEO = 'toplevel "T";\n"a" prob=0.1; "b" prob=0.2;\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model(T, define("CCF-group", "pumps")), 'line 2: .*"pumps".*common-cause groups'),
        (model(T, define("substitution", "s")), "substitutions"),
        (f"<opsa-mef>{define('event-tree', 'e')}</opsa-mef>", "event trees"),
        (
            model(T, '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="b.xml"/>'),
            "b.xml.*includes",
        ),
        ('<!DOCTYPE m [<!ENTITY e SYSTEM "b.xml">]><opsa-mef>&e;</opsa-mef>', "entities"),
        ('<!DOCTYPE m [<!ENTITY e "aaaa">]><opsa-mef/>', "entities"),
        (model(define("gate", "T", tag("pand", A, B))), "<pand> is not supported"),
        (model(define("gate", "T", '<gate name="G"/>')), '"G" is never defined'),
        (model(define("gate", "T", '<gate name="T"/>')), 'cycle: "T" → "T"'),
        (model(T, T), "defined twice"),
        (model(T, define("gate", "U", B)), '2 top gates: "T" and "U"'),
        (model(T, define("basic-event", "a", tag("add", 1, 0.5))), '"a" is 1.5'),
        (model(T, define("basic-event", "a", tag("log", 0))), "<log> of 0 has no value"),
        (model(T)[:-5], "not valid XML"),
        ("<?xml version='1.0'?><html/>", "not an Open-PSA model"),
        *(
            (f'{GALILEO}"T" {gate} "a" "b";', f"line 3: .*dynamic gate .{gate}")
            for gate in ("pand", "wsp", "fdep")
        ),
        (f'{GALILEO}"T" 2of3 "a" "b";', "has 2 inputs"),
        (f'{GALILEO}"T" or "a" "c";', '"c" is never defined'),
        (f'{GALILEO}"T" or "c"; "c" lambda=1 repair=2;', "repair=2, which is not supported"),
        (f'{GALILEO}"T" or "a" "G"\n"G" and "a" "b";', '";" missing'),
        ("p cnf 2 1\n1 x 0", "^t: Line 2, column 3"),
    ],
)
def test_refusal_names_the_place_and_the_cause(text, message):
    with pytest.raises(sbfe.InputError, match=message):
        opened(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_encodings(encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?>' + model(
        define("gate", "T", '<event name="čerpadlo"/>')
    )
    assert opened(text.encode(encoding)).variables[0].name == "čerpadlo"


def test_galileo_votes_comments_and_bare_names():
    problem = opened(
        "/* a\nnote */ toplevel T; // top\r\nT VOT2 a b c;a prob=.1;b prob = 0.2 ;c lambda=0 dorm=1;"
    )
    assert probability(Instance(problem)) == pytest.approx(0.02)


def test_dimacs_opens_by_its_content_or_its_ending():
    problem = opened("c two clauses\r\np cnf 3 2\r\n1 -2 0\r\n2 3 0\r\n")
    assert [value(problem, x1=0, x2=x2, x3=1) for x2 in (0, 1)] == [True, False]
    assert len(opened("1 -2 0\n2 3 0\n", name="a.CNF").variables) == 3
    with pytest.raises(sbfe.InputError, match="not DIMACS"):
        opened("some words", name="a.cnf")


def test_options_and_files_that_do_not_go_together():
    with pytest.raises(sbfe.InputError, match="only with an Open-PSA or Galileo"):
        opened('{"formula": "a"}', top="T")
    with pytest.raises(sbfe.InputError, match="cannot be opened as one"):
        opened(model(T), GALILEO)
    with pytest.raises(sbfe.InputError, match='no gate "U"'):
        opened(model(T), top="U")
    with pytest.raises(sbfe.InputError, match="0 or more"):
        opened(model(T), hours=math.nan)

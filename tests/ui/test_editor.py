"""What the editor keeps, replaces and gives back, as far as it needs no browser."""

from pathlib import Path

import pytest

import sbfe
from sbfe.files.examples import example
from sbfe.files.link import decode_link, encode_link

SAMPLES = Path(__file__).parents[1] / "files" / "samples"
MINE = sbfe.Problem("u and (v or w)", {"u": 3, "v": 5, "w": 8}, title="Mine")
TWO_TOPS = b'"A" or "u" "v"; "B" and "u" "w"; "u" prob=0.1; "v" lambda=1e-4; "w" prob=0.3;'


def draft(app):
    return app.test.session_state["session"].draft


def type_in(app, formula=None, **costs):
    """AppTest cannot work the editor's own boxes, so this does as they do."""
    session = app.test.session_state["session"]
    session.entry.example = None
    session.draft.formula = formula or session.draft.formula
    session.draft.rows |= {name: (cost, session.draft.rows[name][1]) for name, cost in costs.items()}
    return app.run()


def upload(app, *files):
    app.tab("menu Open", True).test.file_uploader[0].set_value([(*file, "text/plain") for file in files])
    return app.run()


def sample(name):
    return name, (SAMPLES / name).read_bytes()


def picker(app):
    return next(box for box in app.test.selectbox if box.label == "Example")


def sidebar_buttons(app):
    return [button.label for button in app.test.sidebar.button]


@pytest.mark.parametrize(
    "replace",
    [
        pytest.param(lambda app: app.choose("Example", "wells"), id="example"),
        pytest.param(lambda app: app.choose("Kind", "cover"), id="kind"),
        pytest.param(lambda app: app.tab("menu Open", True).click("Draw one"), id="random"),
        pytest.param(lambda app: upload(app, ("p.json", b'{"formula": "z"}')), id="file"),
        pytest.param(lambda app: upload(app, ("t.csv", b"name,cost\nu,9")), id="table"),
        pytest.param(lambda app: upload(app, sample("cooling.dft"), ("t", b"name,cost\ngrid,9")), id="both"),
    ],
)
def test_every_replacement_can_be_undone(app, replace):
    before = draft(app.open("game", MINE)).document()
    assert "Undo" not in sidebar_buttons(app)
    assert draft(replace(app)).document() != before
    app.test.button(key="undo replacement").click()
    assert draft(app.run()).document() == before
    assert "Undo" not in sidebar_buttons(app)


def test_the_picker_lists_the_users_problems_until_they_are_cleared(app):
    app.open("game", MINE).choose("Example", "wells").choose("Example", "hiring")
    assert [label for label in picker(app).options if "ecent" in label] == [
        "Recent: Mine",
        "Clear recent problems",
    ]
    picker(app).select_index(0)
    assert draft(app.run()).problem() == MINE
    app.choose("Example", "wells").choose("Example", "clear recent")
    assert [label for label in picker(app).options if "ecent" in label] == []


@pytest.mark.parametrize("kinds", [["knapsack"], ["rank", "knapsack"], ["knapsack", "cover", "knapsack"]])
def test_a_change_of_kind_and_back_returns_the_problem(app, kinds):
    app.open("game", MINE)
    for kind in (*kinds, "evaluate"):
        assert draft(app.choose("Kind", kind)).kind == kind
    assert (draft(app).problem(), draft(app).title) == (MINE, "Mine")


def test_a_formula_that_suits_both_kinds_is_carried_with_its_edits(app):
    app.open("game", formula="2u + v >= 2").choose("Kind", "knapsack")
    assert draft(type_in(app, "2u + v >= 3").choose("Kind", "evaluate")).formula == "2u + v >= 3"


@pytest.mark.parametrize("by_link", [False, True])
def test_an_examples_story_goes_with_its_formula(app, by_link):
    story = example("four-tests").document
    app.open("game", encode_link(story)) if by_link else app.open("game", example="four-tests")
    assert draft(type_in(app, a="2")).title == story["title"]
    type_in(app, "a or b")
    assert decode_link(app.test.session_state["session"].entry.link).keys().isdisjoint({"title", "notes"})
    assert draft(type_in(app, story["formula"])).notes == story["notes"]
    assert draft(app.choose("Kind", "knapsack")).title == ""


def test_a_random_problems_title_goes_too_but_the_users_own_stays(app):
    assert draft(type_in(app.open("game", MINE), "z")).title == "Mine"
    assert "random" in draft(app.tab("menu Open", True).click("Draw one")).title
    assert draft(type_in(app, "z")).title == ""


def test_the_players_tree_outlives_edits_and_a_look_at_an_example(app):
    def figure():
        return app.cards["you"]["figure"]

    app.open("game", MINE).click("u (cost 3)").click("v (cost 5)")
    assert (figure(), type_in(app, u="4") and figure()) == ("5.5", "6.5")
    assert (type_in(app, "u and w") and figure()) == "4"
    assert (type_in(app, "(w or v) and u") and figure()) == "6.5"
    assert app.choose("Example", "wells") and figure() == "0"
    app.test.button(key="undo replacement").click()
    assert app.run() and figure() == "6.5"


def test_a_tree_that_the_optimum_finished_is_no_win(app):
    text = app.open("game", example="four-tests").click("b (cost 4)").click("Finish for me").text
    assert "Your own choices lose 3.2" in text and "You beat" not in text


def test_a_fault_tree_in_two_files_with_its_costs_and_another_mission_time(app):
    upload(
        app.open("game"), sample("cooling.xml"), ("c.csv", b"name,cost\npump-1,7"), sample("cooling-data.xml")
    )
    assert "mission time of 8,760 hours" in app.text
    (hours,) = app.run().test.text_input  # The upload closed the menu, and this opens it again.
    hours.set_value("24")
    assert "mission time of 24 hours" in app.run().text
    cost, p = draft(app).rows["pump-1"]
    assert (cost, float(p)) == ("7", pytest.approx(4.79885e-4))
    app.run().test.text_input[0].set_value("a day")
    assert "plain number of hours" in app.run().text


def test_several_top_gates_wait_for_a_choice(app):
    assert 'top gates: "A" and "B"' in upload(app.open("game", MINE), ("two.dft", TWO_TOPS)).text
    assert draft(app).title == "Mine"
    assert draft(app.choose("Top gate", "B")).formula == "B := u and w"
    type_in(app, u="6").choose("Top gate", "A")
    assert (draft(app).formula, draft(app).rows["u"]) == ("A := u or v", ("6", "0.1"))
    assert "mission time of 8,760 hours" in app.text


def test_a_refused_file_changes_nothing(app):
    upload(
        app.open("game", MINE), ("d.dft", b'toplevel "T"; "T" pand "u" "v";'), ("c.csv", b"name,cost\nu,9")
    )
    assert (
        "d.dft, line 1" in app.text and "dynamic gate (pand)" in app.text and "c.csv was not used" in app.text
    )
    assert draft(app).problem() == MINE


def test_a_tables_warning_is_shown(app):
    assert '"odds" holds numbers' in upload(app.open("game", MINE), ("t.csv", b"name,cost,odds\nu,9,2")).text


def test_a_fix_is_one_click_and_can_be_undone(app):
    (warning,) = sbfe.Problem(text := "u ^ v").warnings
    assert draft(app.open("game", formula=text).click(warning.fix.label)).formula == warning.fix.text
    assert "Undo" in sidebar_buttons(app) and warning not in app.text


def test_an_examples_rows_are_mentioned_and_saved_only_once_they_are_the_users_own(app):
    own = draft(app.open(example="hiring"))
    own.rows["exam"] = ("40", "0.5")
    own.formula = "age >= 65 and (bp < 90 or temp > 38.5)"
    assert "no formula uses them: exam" in app.run().text and "trial" not in app.text
    assert app.text.count("equally likely") == 1
    assert [row["name"] for row in own.document()["variables"]] == ["exam"]
    own.formula = "trial or exam"
    assert [variable.cost for variable in own.problem().variables] == [7, 40]


def test_a_query_in_a_file_opens_as_written_beside_the_optimum(app):
    upload(app.open(), ("late.sql", b"SELECT * FROM t WHERE (a LIKE 'x%' OR b > 3) AND paid"))
    assert app.test.session_state["session"].strategies == ("as-written", "opt")
    assert "the optimum saves 0.5 a case on average (22.2%)" in app.text


def test_the_example_of_a_typed_tree_opens_on_its_saving(app):
    assert "the optimum saves 2.36 a case" in app.open(example="typed-tree").text


def test_a_rule_in_a_text_file_opens_and_another_tools_tree_is_named(app):
    upload(app.open(), ("rule.txt", b"age >= 70 years and falls"))
    assert draft(app).formula == "age >= 70 years and falls"
    upload(app, ("tree.txt", b"booster[0]:\n0:[f2<2.45] yes=1,no=2,missing=1\n"))
    assert "XGBoost" in app.text

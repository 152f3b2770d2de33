"""Why a strategy makes the test that it does, as HTML. assets/step.css has its look."""

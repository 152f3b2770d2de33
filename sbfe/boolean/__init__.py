"""Boolean functions in the forms that the algorithms need. Private."""

"""The exact optimum, one file a method. Private."""

"""The dynamic programme over the distinct functions that testing can leave."""

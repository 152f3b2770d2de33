"""What the theory promises about a problem: floors under the optimum, ceilings over a strategy. Private."""

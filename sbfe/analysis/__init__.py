"""Ways to walk and measure a policy. Private."""

"""What strategies are made of: the policy that each one is, and ways to follow and improve one."""

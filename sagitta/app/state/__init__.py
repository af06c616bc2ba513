"""A visitor's problem, rules and history, and the changes that can be made to them."""

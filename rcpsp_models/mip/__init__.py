"""Mixed-integer formulations, one to a module, and the back end that solves them."""

"""A visitor's state, the player's requests and the jobs behind them, for any host."""

"""What each screen offers and does. Both hosts draw these."""

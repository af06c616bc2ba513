"""From a roster to a gradebook. docs/homework.md describes it."""

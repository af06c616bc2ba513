"""From a story to a model: the stories, and whether a typed model is the right one."""

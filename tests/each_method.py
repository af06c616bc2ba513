"""Each method once, by name. The registry also holds `dual-simplex`, a second name for one."""

from sagitta.methods.registry import offered

METHODS = {method.name: method for method in offered()}

from dataclasses import replace

from sagitta.formats import write_text


def one_line(reading):
    """The problem as it was read, short enough to compare at a glance."""
    lines = write_text(replace(reading.problem, objective_name="")).splitlines()
    return "; ".join(line.strip() for line in lines if line != "subject to")

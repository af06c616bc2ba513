"""A name cannot steer the terminal, in a result or in a message."""

import pytest
from click.testing import CliRunner

from sagitta.cli import main

RED = "\x1b[31m"
TYPED = f'max "a{RED}" + y; "r{RED}": "a{RED}" + y <= 4; y >= 0'
TABLE = f",a{RED},b,,\nmax,1,2,,\nr{RED},1,1,<=,4\nlower,0,0,,\n"


@pytest.mark.parametrize(
    ("content", "command", "status"),
    [
        (TYPED, "solve --steps", 0),
        (f'{TYPED}; int "a{RED}"', "solve --method simplex", 2),
        (f'{TYPED}; int "a{RED}"', "solve --steps", 0),
        (f'{TYPED}; int "a{RED}"', "solve --relax", 0),
        (TABLE.replace(",b,", f",a{RED},"), "solve", 2),
        (f"NAME n\nROWS\n N c\nCOLUMNS\n x c 1 q{RED} 1\nENDATA\n", "solve", 2),
        (TABLE, f"solve --method simplex --basis q{RED}", 2),
        (TABLE, "corners", 0),
        (TABLE, "what-if", 0),
        (TABLE, "what-if --cost q", 2),
        (TABLE, f"what-if --rhs z{RED}", 2),
    ],
)
def test_an_escape_code_in_a_name_is_never_printed(tmp_path, content, command, status):
    (path := tmp_path / "problem").write_text(content)
    result = CliRunner().invoke(main, [*command.split(), str(path)], color=True)
    assert result.exit_code == status and result.output and RED not in result.output

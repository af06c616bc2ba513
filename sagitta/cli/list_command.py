import click

from sagitta import catalogue


@click.command("list")
def command() -> None:
    """List the catalogue: the examples, then the families with their parameters."""
    for example in catalogue.examples().values():
        size = f"n={example.problem.n} m={example.problem.m}"
        click.echo(f"{example.name:<23} {size:<10} {example.watch} ({example.source})")
    click.echo()
    for family in catalogue.FAMILIES.values():
        ranges = ", ".join(f"{p.name} from {p.least} to {p.most}" for p in family.parameters)
        click.echo(f"{family.spec({}):<34} {family.watch} It takes {ranges}. ({family.source})")

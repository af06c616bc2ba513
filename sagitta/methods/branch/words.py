"""What each book calls the parts of a tree."""

from typing import NamedTuple


class Words(NamedTuple):
    node: str = "node "
    closed: str = "pruned"
    incumbent: str = "incumbent"

    def name(self, k: int) -> str:
        """Names a node by its place in the order of solving."""
        return f"{self.node}{k + 1}"

    def title(self, k: int) -> str:
        name = self.name(k)
        return name[0].upper() + name[1:]

    def fate(self, fate: str) -> str:
        return {
            "open": "open",
            "branched": "branched on",
            "incumbent": f"new {self.incumbent}",
            "bound": f"{self.closed} by bound",
            "infeasible": "infeasible",
            "unbounded": "integer point",
        }[fate]


_OF_BOOKS = {
    "hillier": Words("subproblem ", "fathomed"),
    "winston": Words("subproblem ", "fathomed", "candidate"),
    "taha": Words("LP", "fathomed"),
}


def words_of(book: str) -> Words:
    return _OF_BOOKS.get(book, Words())

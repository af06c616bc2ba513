"""The Sagitta method's rules in words, for a sheet."""

from sagitta.methods.sagitta.options import SagittaOptions
from sagitta.methods.sagitta.rules import ADD_RULES
from sagitta.story.text.tree import Text, say

_SET_UP = (
    "Write the problem as: minimise $cᵀx$ subject to $a_jᵀx ≥ b_j$. To do so, negate an objective "
    "that is maximised, and each $≤$ row. The working set $B$ starts empty, unless you are "
    "told otherwise, and the columns of "
    ""
    "$A_B$ are its normals $a_j$."
)
_COMPUTE = (
    "Solve $A_BᵀA_B y = A_Bᵀc$ for the multipliers $y$, and put $d = A_B y − c$. Solve "
    "$A_BᵀA_B z = b_B$, and put $x = A_B z$: of the points on all working constraints, the one "
    "nearest the origin. For an empty $B$, $d = −c$ and $x = 0$. Then make the first move below "
    "that applies, and repeat. Among equal scores, take the least index."
)
_ADD = (
    "If $d ≠ 0$: of the constraints with $a_jᵀd < 0$, add the one with the least $SCORE$. If "
    "there is none, $d$ is a ray: begin again with $c = 0$ and an empty $B$. Should that run find "
    "a feasible point, the problem is unbounded."
)
_ENTER = (
    "If some $r_j = a_jᵀx − b_j$ is negative: of those constraints, take the one, $p$, with the "
    "least $SCORE$. If $A_B δ = a_p$ has no solution, $p$ joins $B$ (grow). If no $δ_q$ is "
    "positive, the problem is infeasible. Otherwise $p$ joins, and of the $q$ with $δ_q > 0$, all "
    "that have the least $y_q/δ_q$ leave (exchange)."
)
_REMOVE = "If some $y_j < 0$: of those constraints, remove the one with the least $SCORE$."
_NO_ROOTS = "Scores $v/‖a‖$ are in the same order as $v|v|/(aᵀa)$, which needs no square root."
_AGAINST = {"d": "a_jᵀd", "c": "a_jᵀ(−c)", "both": "a_jᵀ(d − c)"}


def rules(options: str) -> list[Text]:
    """States the whole method under these letters, for a student with nothing else at hand."""
    settings = SagittaOptions.from_flags({"options": options})
    against, normalised = ADD_RULES[settings.add]
    norm = "/‖a_j‖" if settings.weighting == "normalised" else ""
    moves = [
        ("Add.", _ADD.replace("SCORE", _AGAINST[against] + ("/‖a_j‖" if normalised else ""))),
        ("Grow or exchange.", _ENTER.replace("SCORE", f"r_j{norm}")),
    ]
    removal = _REMOVE.replace("SCORE", f"y_j{norm}")
    moves = [("Drop.", removal), *moves] if settings.relsag else [*moves, ("Restart.", removal)]
    stop = ("Stop.", "Otherwise $x$ is optimal, and $y$ proves it.")
    paragraphs = [("Set up.", _SET_UP), ("Compute.", _COMPUTE), *moves, stop]
    if any("‖" in words for _, words in moves):
        paragraphs.append(("Hint.", _NO_ROOTS))
    return [[("b", name), " ", *say(words)] for name, words in paragraphs]

"""Orders for the rows (variables) and columns (constraints) of A that keep R sparse."""

from __future__ import annotations

from graphlib import TopologicalSorter

import numpy as np
from scipy.sparse import csc_array, csgraph, csr_array
from scipy.sparse.linalg import spilu

from sagitta.arithmetic.numbers import Array

# A variable in more constraints than this makes a full block of R under any order.
CROWDED = 500
# The most products that go into AᵀA. The most crowded variables are left out to keep to it.
MOST_PRODUCTS = 10_000_000


def order(normals: csr_array, ordering: str) -> tuple[Array, Array]:
    """Gives the variables and the constraints in their new orders. Row j of `normals` is aⱼ."""
    m, n = normals.shape
    if ordering == "natural" or not normals.nnz:
        return np.arange(n), np.arange(m)
    if ordering == "colmmd":
        return np.arange(n), _minimum_degree(normals)
    return _block_triangular(normals)


def _minimum_degree(normals: csr_array) -> Array:
    """Gives superLU's minimum degree order of AᵀA.

    SciPy gives it only along with a factorisation.
    """
    m, n = normals.shape
    counts = np.bincount(normals.indices, minlength=n)
    crowded, ascending = counts > CROWDED, np.argsort(counts, kind="stable")
    crowded[ascending[(counts[ascending] ** 2).cumsum() > MOST_PRODUCTS]] = True
    # Each constraint gets a heavy variable of its own, so that the factorisation is trivial.
    ends = normals.indptr[1:]
    links = csr_array(
        (
            np.insert(1.0 * ~crowded[normals.indices], ends, 1e6),
            np.insert(normals.indices, ends, n + np.arange(m)),
            normals.indptr + np.arange(m + 1, dtype=ends.dtype),
        ),
        shape=(m, n + m),
    )
    links.eliminate_zeros()
    gram = links @ links.T
    factors = spilu(
        csc_array((gram.data, gram.indices, gram.indptr), shape=(m, m)),
        drop_tol=0.5,
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )
    return np.argsort(factors.perm_c)


def _block_triangular(normals: csr_array) -> tuple[Array, Array]:
    """Gives dulmage and Mendelsohn's form: wide blocks, then square ones, then the tall part."""
    m, n = normals.shape
    partner = csgraph.maximum_bipartite_matching(normals, perm_type="column")
    counts = np.diff(normals.indptr)
    holders, variables = np.repeat(np.arange(m), counts), normals.indices
    # A constraint stays with its partner. One without a partner joins all its variables, and the
    # spare variables share the node n.
    node = np.full(n, n)
    node[partner[partner >= 0]] = partner[partner >= 0]
    home = np.where(partner >= 0, partner, n + 1 + np.arange(m))
    sources, targets = home[holders], node[variables]
    links = _graph(np.append(sources, np.full(m, n + m + 1)), np.append(targets, home), n + m + 2)
    links.data[links.indptr[-2] :] = links.indices[links.indptr[-2] :] > n
    links.eliminate_zeros()
    wide = np.isin(sources, csgraph.breadth_first_order(links, n + m + 1)[0])
    links = _graph(np.append(sources, targets[wide]), np.append(targets, sources[wide]), n + m + 1)
    count, block = csgraph.connected_components(links, connection="strong")
    earlier: dict[int, set[int]] = {b: set() for b in range(count)}
    for later, needed in zip(block[sources].tolist(), block[targets].tolist(), strict=True):
        if later != needed:
            earlier[later].add(needed)
    rank = np.argsort(list(TopologicalSorter(earlier).static_order()))[block]
    rows = np.argsort(rank[node], kind="stable")
    last_row = np.zeros(m, dtype=int)
    np.maximum.at(last_row, holders, np.argsort(rows)[variables])
    # Within a block any order will do: bounds first, since they cause least fill, then a staircase.
    return rows, np.lexsort((last_row, counts > 1, rank[home]))


def _graph(sources: Array, targets: Array, size: int) -> csr_array:
    """Makes the adjacency matrix of these edges."""
    return csr_array((np.ones(len(sources)), (sources, targets)), shape=(size, size))

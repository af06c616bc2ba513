"""The number types that the methods run in. Back ends are imported only when asked for."""

from sagitta.arithmetic.workspace import BackEndError, Workspace
from sagitta.model.problem import NormalForm
from sagitta.model.settings import ArithmeticSettings


def workspace(form: NormalForm, settings: ArithmeticSettings) -> Workspace:
    """Makes an empty working set in the arithmetic that the settings name."""
    if settings.arithmetic == "exact":
        from sagitta.arithmetic.exact import ExactWorkspace

        return ExactWorkspace(form)
    if settings.arithmetic == "sparse":
        try:
            import numba  # noqa: F401
        except ImportError:
            raise BackEndError("sparse arithmetic needs Numba, which is not installed") from None
        from sagitta.arithmetic.sparse.workspace import SparseWorkspace

        return SparseWorkspace(form, settings)
    from sagitta.arithmetic.dense import DenseWorkspace

    return DenseWorkspace(form, settings)

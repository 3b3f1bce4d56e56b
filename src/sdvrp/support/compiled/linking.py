"""Makes machine code once for each kernel, and not once more for each function that it calls.

Left alone, numba optimises every function together with all that lies below it, so the time to
compile grows with the depth of the calls. Here an inner function stays as it was translated,
until a kernel links all of them and optimises the whole.
"""

from types import SimpleNamespace
from typing import Any

from numba.core import codegen, compiler


class _Unlinked(codegen.JITCodeLibrary):  # type: ignore[misc]
    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, _: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> Any:
        """Once it is final, numba only asks for this to tell its machine code about Python."""
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen


class _Linked(codegen.JITCodeLibrary):  # type: ignore[misc]
    _linking_libraries: list[Any]

    def finalize(self) -> None:
        callees_first: dict[Any, None] = {}

        def visit(library: Any) -> None:
            for callee in library._linking_libraries:
                if callee not in callees_first:
                    if isinstance(callee, _Unlinked):
                        visit(callee)
                    callees_first[callee] = None

        visit(self)
        # LLVM links a function in only if something there already calls it.
        self._linking_libraries = list(reversed(callees_first))
        super().finalize()


def _pipeline(library: type) -> type:
    class Pipeline(compiler.Compiler):  # type: ignore[misc]
        def compile_extra(self, function: Any) -> Any:
            self.state.library = library(self.state.targetctx.codegen(), function.__qualname__)
            self.state.library.enable_object_caching()
            return super().compile_extra(function)

    return Pipeline


FOR_KERNELS, FOR_INNER_FUNCTIONS = _pipeline(_Linked), _pipeline(_Unlinked)

"""All that leans on numba's internals. Nothing here changes what a kernel means.

Where a private name is gone, its trick is left out with a warning, and plain `njit` does that part.

With all its tricks, a first `solve` of R-50 takes 23 s, a later one 1.5 s to start, and 100,000
iterations 1.2 s. That is processor time on a busy AMD EPYC with numba 0.68, as is each of these:

    without                          first solve   start   100,000 iterations
    linking once                     64 s
    bundles by address               40 s                  1.7 s
    one compilation for constants    27 s
    leaving out reference counts     27 s                  2.0 s
    making dispatchers when needed                 +0.13 s
    our own cache                                  23 s
    loading without the compiler                   +0.2 s
    any of them (R-25)               397 s

numba's own cache is no stand-in, since it would miss an edit to a kernel that another calls.
"""

import hashlib
import pickle
import struct
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, update_wrapper
from pathlib import Path
from types import MethodType, SimpleNamespace
from typing import Any, ClassVar

import numba
import numpy as np
import platformdirs
from numba import extending, types
from numba.core.typing.templates import AttributeTemplate
from numba.cpython.tupleobj import namedtuple_getattr

from sdvrp.support.compiled.bundles import Bundle
from sdvrp.support.compiled.digest import source_digest
from sdvrp.support.errors import SdvrpWarning

_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}


def _require(owner: Any, *names: str) -> None:
    """Each name must be an attribute of a class, or one that its `__init__` sets."""
    set_up = [base.__init__ for base in owner.__mro__ if hasattr(base.__init__, "__code__")]
    for name in set(names).difference(dir(owner), *(each.__code__.co_names for each in set_up)):
        raise AttributeError(f"{owner.__name__}.{name}")


@cache
def _if_possible(trick: Callable[[], Any], otherwise: str) -> Any:
    try:
        return trick()
    except (ImportError, AttributeError) as error:
        lack = f"numba {numba.__version__} lacks a part that sdvrp uses ({error})"
        return warnings.warn(f"{lack}, so {otherwise}", SdvrpWarning, stacklevel=2)


class Kernel:
    """A function in two compiled forms: one for other kernels, and one for Python."""

    by_name: ClassVar[dict[str, "Kernel"]] = {}

    def __init__(self, function: Any, is_inlined: bool) -> None:
        update_wrapper(self, function)
        self.py_func, self._is_inlined = function, is_inlined
        self.name = f"{function.__module__}.{function.__qualname__}"
        self.by_name[self.name] = self
        if "." in function.__qualname__:
            _allow_on_plain_tuples(function.__name__)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.for_python(*arguments, **named)

    def __get__(self, instance: object, _: type) -> Any:
        return self if instance is None else MethodType(self, instance)

    @cached_property
    def for_python(self) -> Any:
        compiled = self._compiled("for Python", forceinline=False)
        cache_on_disk(compiled, source_digest())
        return compiled

    @cached_property
    def for_kernels(self) -> Any:
        return self._compiled("for kernels", forceinline=self._is_inlined, no_cpython_wrapper=True)

    def _compiled(self, form: str, **options: Any) -> Any:
        known = numba.core.cpu.CPUTargetOptions
        options = {name: on for name, on in (options | _OPTIONS).items() if hasattr(known, name)}
        if pipelines := _if_possible(_linking_once, "compiling takes longer"):
            options["pipeline_class"] = pipelines[form]
        return numba.njit(self.py_func, error_model="numpy", **options)


# Calls. A kernel is known by its name, so that the cache finds one that was handed other kernels.


class _Call(types.Callable):  # type: ignore[misc]
    def __init__(self, kernel: str, *receiver: Any) -> None:
        self.kernel, self.receiver = kernel, receiver
        super().__init__(f"{kernel}{receiver or ''}")

    def get_call_type(self, context: Any, arguments: Any, named: Any) -> Any:
        # Left alone, numba compiles a function again for each constant that a caller passes.
        arguments = (*self.receiver, *map(types.unliteral, arguments))
        named = {name: types.unliteral(kind) for name, kind in named.items()}
        signature = self._dispatcher().get_call_type(context, arguments, named)
        return signature.as_method() if self.receiver else signature

    def get_call_signatures(self) -> Any:
        return self._dispatcher().get_call_signatures()

    def get_impl_key(self, signature: Any) -> Any:
        return self._dispatcher().get_impl_key(signature)

    def _dispatcher(self) -> Any:
        return numba.typeof(Kernel.by_name[self.kernel].for_kernels)


class _Function(_Call, types.Dummy):  # type: ignore[misc]
    """A kernel, as a value."""


class _Method(_Call):
    """A kernel with its first argument, which is all that it holds."""


extending.typeof_impl.register(Kernel, lambda kernel, _: _Function(kernel.name))
extending.register_model(_Function)(extending.models.OpaqueModel)
extending.register_model(_Method)(lambda models, method: models[method.receiver[0]])


@extending.infer_getattr
class _Attributes(AttributeTemplate):  # type: ignore[misc]
    key = types.Type

    def generic_resolve(self, owner: Any, name: str) -> Any:
        method = getattr(getattr(owner, "instance_class", None), name, None)
        if isinstance(method, Kernel):
            return _Method(method.name, owner)
        return owner.fields.get(name) if isinstance(owner, _Address) else None


@cache
def _allow_on_plain_tuples(name: str) -> None:
    def attribute(context: Any, builder: Any, owner: Any, value: Any) -> Any:
        is_field = name in owner.fields
        return namedtuple_getattr(context, builder, owner, value, name) if is_field else value

    extending.lower_getattr(types.BaseNamedTuple, name)(attribute)


# Bundles by address. Python lays a bundle out once, in words of 8 bytes, as numba would.


class _Address(types.Type):  # type: ignore[misc]
    def __init__(self, bundle: Bundle) -> None:
        self.instance_class, self.fields, self.offsets, self.words = type(bundle), {}, {}, 0
        for name, value in bundle._by_name().items():
            self.fields[name], self.offsets[name] = numba.typeof(value), self.words
            self.words += len(_laid_out(value)) // 8
        # Short, and yet another name for each mix of parts: the linker goes by names.
        parts = hashlib.sha256(f"{type(bundle)}{self.fields}".encode()).hexdigest()[:12]
        super().__init__(f"{type(bundle).__name__}_{parts}")


def _laid_out(value: Any) -> bytes:
    if isinstance(value, Bundle):
        return value._memory  # type: ignore[attr-defined]
    if isinstance(value, np.ndarray):
        words = 0, 0, value.size, value.itemsize, value.ctypes.data, *value.shape, *value.strides
        return struct.pack(f"{len(words)}q", *words)
    if isinstance(value, np.void):
        return struct.pack("q", np.frombuffer(value, np.uint8).ctypes.data)
    if isinstance(value, tuple) and all(isinstance(each, np.ndarray) for each in value):
        return b"".join(map(_laid_out, value))
    if isinstance(value, Kernel):
        return bytes(8)
    return struct.pack({bool: "?7x", int: "q", float: "d"}[type(value)], value)


def _remember(name: str, work_out: Callable[[Bundle], Any]) -> None:
    remembered = cached_property(work_out)
    remembered.__set_name__(Bundle, name)
    setattr(Bundle, name, remembered)


_remember("_memory", lambda bundle: b"".join(map(_laid_out, bundle)))
_remember("_type", _Address)
extending.typeof_impl.register(Bundle, lambda bundle, _: bundle._type)
extending.register_model(_Address)(extending.models.OpaqueModel)


@extending.unbox(_Address)  # type: ignore[untyped-decorator]
def _address_of(_: _Address, bundle: Any, unboxer: Any) -> Any:
    memory = unboxer.pyapi.object_getattr_string(bundle, "_memory")
    address = unboxer.pyapi.bytes_as_string(memory)
    unboxer.pyapi.decref(memory)  # the bundle keeps it
    return extending.NativeValue(address)


@extending.box(_Address)  # type: ignore[untyped-decorator]
def _refuse(bundle: _Address, *_: Any) -> None:
    raise TypeError(f"a kernel cannot return a {bundle.instance_class.__name__} to Python")


@extending.lower_getattr_generic(_Address)  # type: ignore[untyped-decorator]
def _attribute(context: Any, builder: Any, bundle: _Address, address: Any, name: str) -> Any:
    if name not in bundle.fields:
        return address
    field = builder.gep(address, [context.get_constant(types.intp, 8 * bundle.offsets[name])])
    if isinstance(bundle.fields[name], _Address):
        return field
    kind = context.get_value_type(bundle.fields[name])
    return builder.load(builder.bitcast(field, kind.as_pointer()))


def _linking_once() -> dict[str, type]:
    """Left alone, numba optimises every function together with all that lies below it.

    Here a function stays as it was translated, until one that Python calls links them all.
    """
    from numba.core import codegen, compiler

    _require(compiler.Compiler, "compile_extra", "state")
    _require(codegen.JITCodeLibrary, "_codegen", "_ensure_finalized", "_finalized")
    _require(codegen.JITCodeLibrary, "_linking_libraries", "enable_object_caching")

    class Unlinked(codegen.JITCodeLibrary):  # type: ignore[misc]
        def finalize(self) -> None:
            self._finalized = True

        def get_pointer_to_function(self, _: str) -> int:
            self._ensure_finalized()
            return 0

        @property
        def codegen(self) -> Any:
            """Once it is final, numba only asks for this to tell its machine code about Python."""
            return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen

    class Linked(codegen.JITCodeLibrary):  # type: ignore[misc]
        _linking_libraries: list[Any]

        def finalize(self) -> None:
            callees_first: dict[Any, None] = {}

            def visit(library: Any) -> None:
                for callee in library._linking_libraries:
                    if callee not in callees_first:
                        if isinstance(callee, Unlinked):
                            visit(callee)
                        callees_first[callee] = None

            visit(self)
            # LLVM links a function in only if something there already calls it.
            self._linking_libraries = list(reversed(callees_first))
            super().finalize()

    def pipeline(library: type) -> type:
        class Pipeline(compiler.Compiler):  # type: ignore[misc]
            def compile_extra(self, function: Any) -> Any:
                self.state.library = library(self.state.targetctx.codegen(), function.__qualname__)
                self.state.library.enable_object_caching()
                return super().compile_extra(function)

        return Pipeline

    return {"for Python": pipeline(Linked), "for kernels": pipeline(Unlinked)}


def cache_on_disk(dispatcher: Any, digest: str) -> None:
    """Keep a kernel's machine code, for as long as its sources have this digest."""
    if not (checked_cache := _if_possible(_checked_cache, "every run compiles anew")):
        return
    users_choice = numba.config.CACHE_DIR
    root = users_choice or _users_cache_folder()
    numba.config.CACHE_DIR = root and str(Path(root, digest))
    try:
        with suppress(RuntimeError):  # nowhere to write, so compile on each run
            dispatcher._cache = checked_cache(dispatcher.py_func, digest)
    finally:
        numba.config.CACHE_DIR = users_choice


def _users_cache_folder() -> str:
    """Empty if there is no home folder: platformdirs then raises, or leaves `~` as it is."""
    with suppress(RuntimeError, KeyError, OSError):
        if Path(folder := platformdirs.user_cache_dir("sdvrp")).is_absolute():
            return folder
    return ""


def _checked_cache() -> type:
    """numba's own raises if a file is damaged or cannot be written. This one compiles again."""
    from numba.core import caching, serialize
    from numba.core.runtime import rtsys

    _require(caching.CompileResultCacheImpl, "filename_base", "locator")
    _require(caching.FunctionCache, "_impl", "_impl_class", "_cache_file", "save_overload")
    _require(caching.FunctionCache, "load_overload", "_load_overload")
    _require(caching.IndexDataCacheFile, "_source_stamp", "_load_index", "load", "save")

    class Places(caching.CompileResultCacheImpl):  # type: ignore[misc]
        # The chosen folder, or else `__pycache__`. numba's third choice could make a folder `~`.
        _locator_classes = caching.CompileResultCacheImpl._locator_classes[:2]

    class Cache(caching.FunctionCache):  # type: ignore[misc]
        _impl_class = Places

        def __init__(self, function: Callable[..., Any], digest: str) -> None:
            super().__init__(function)
            stamp = digest, self._impl.locator.get_source_stamp()
            self._cache_file = CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

        def load_overload(self, signature: object, context: object) -> object:
            # numba would first import its whole compiler, but machine code needs only the runtime.
            rtsys.initialize(context)
            with suppress(OSError):
                return self._load_overload(signature, context)
            return None

        def save_overload(self, signature: object, compiled: object) -> None:
            with suppress(OSError):
                super().save_overload(signature, compiled)

    class CheckedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
        """Machine code with a checksum, since damaged code would load and then crash."""

        def save(self, key: object, code: object) -> None:
            # The index is written first, so after a failure it may point to another's file.
            entry = serialize.dumps((self._source_stamp, key, code))
            super().save(key, (hashlib.sha256(entry).digest(), entry))

        def load(self, key: object) -> object:
            with suppress(Exception):  # unpickling damaged bytes can raise anything
                checksum, entry = super().load(key)
                if checksum == hashlib.sha256(entry).digest():
                    *saved_for, code = pickle.loads(entry)
                    return code if saved_for == [self._source_stamp, key] else None
            return None

        def _load_index(self) -> object:
            with suppress(Exception):
                return super()._load_index()
            return {}

    return Cache

"""Lets compiled functions pass a named tuple by address.

numba passes a tuple of arrays by value, seven words or more for each array. For the search's
state that is hundreds of words in every call, which slows both the compiler and the search.
Nothing here changes what a kernel means, so a reader of the search can skip this file.
"""

import zlib
from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    overload,
    register_model,
)

Bundle = TypeVar("Bundle", bound=tuple[Any, ...])


def by_reference(bundle: Bundle) -> Bundle:
    """The same named tuple. In compiled code it is valid until the calling function returns.

    That function must leave `bundle.array[index] = …` to those that it calls: numba takes such a
    store for dead code there, as it sees no link between the array and the argument.
    """
    return bundle


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, bundle: Any) -> None:
        self.bundle = bundle
        super().__init__(f"Reference({bundle})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        # Short, and yet another name for each set of optional parts: the linker goes by names.
        return f"{self.bundle.instance_class.__name__}{zlib.crc32(self.name.encode())}", ()

    def member(self, name: str) -> Any:
        """A field's type. A named tuple within is a reference too."""
        member = self.bundle[self.bundle.fields.index(name)]
        return _Reference(member) if isinstance(member, types.BaseNamedTuple) else member


class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        pointer = manager.lookup(reference.bundle).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.member(name) if name in reference.bundle.fields else None


def _load_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.bundle.fields.index(name))
    return address if isinstance(reference.member(name), _Reference) else builder.load(address)


def _on_stack(typing_context: Any, bundle: Any) -> Any:
    def store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(bundle)(bundle), store


register_model(_Reference)(_Pointer)
infer_getattr(_Fields)
lower_getattr_generic(_Reference)(_load_field)
_address_of = intrinsic(_on_stack)
overload(by_reference, inline="always")(lambda bundle: lambda bundle: _address_of(bundle))

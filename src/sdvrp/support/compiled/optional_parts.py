"""Parts of a kernel that are compiled only for the problems that use them."""

from collections.abc import Callable
from typing import Any, cast

import numba
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from sdvrp.support.compiled.decorators import Function


def optional(part: str, otherwise: object = None) -> Callable[[Function], Function]:
    """Where this field of its first argument is None, a compiled function is just `otherwise`.

    The choice is made while the caller is compiled, so it takes no time, then or later.
    """

    def decorate(function: Any) -> Any:
        if numba.config.DISABLE_JIT:
            return lambda first, *more: (
                otherwise if getattr(first, part) is None else function(first, *more)
            )

        def call(typing_context: Any, *given: Any) -> Any:
            packed = types.StarArgTuple.from_types(given)
            if given[0].member(part) == types.none:
                return numba.typeof(otherwise)(packed), _constant
            callee = numba.typeof(function)
            signature = callee.get_call_type(typing_context, given, {})

            def forward(context: Any, builder: Any, _: Any, values: Any) -> Any:
                arguments = zip(
                    cgutils.unpack_tuple(builder, values[0]), given, signature.args, strict=True
                )
                converted = [context.cast(builder, *each) for each in arguments]
                return context.get_function(callee, signature)(builder, converted)

            return signature.return_type(packed), forward

        def _constant(context: Any, builder: Any, signature: Any, _: Any) -> Any:
            return context.get_constant_generic(builder, signature.return_type, otherwise)

        return intrinsic(call)

    return cast(Callable[[Function], Function], decorate)

"""NumPy's scalars and arrays as operands. NumPy is imported only where one of its arrays is given."""

import functools
import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

Method = TypeVar("Method", bound=Callable[[Any, Any], Any])


def is_array(operand: object) -> bool:
    return hasattr(operand, "flat") and getattr(operand, "ndim", 0) > 0


def plain(operand: Any) -> Any:
    """Python's own number for one of NumPy's, and anything else as it is."""
    if getattr(operand, "ndim", None) != 0:
        return operand
    scalar = operand[()]
    if isinstance(scalar, numbers.Real) and not isinstance(scalar, numbers.Integral):
        return Fraction(str(scalar))
    return operand.item()


def elements(array: Any) -> list[Any]:
    if array.dtype == bool:
        # `==` between an array of terms and numbers gives this, and the constraints are lost.
        raise TypeError("expected an array of terms, not of truth values; compare with numpy.equal(a, b, dtype=object)")
    return [plain(element) for element in array.flat]


def broadcasting(method: Method) -> Method:
    """A binary operator that applies to each element of an array."""

    @functools.wraps(method)
    def operator(term: Any, other: Any) -> Any:
        if not is_array(other):
            return method(term, plain(other))
        import numpy

        results = numpy.empty(other.shape, dtype=object)
        results.flat[:] = [method(term, plain(element)) for element in other.flat]
        return results

    return operator  # type: ignore[return-value]

"""The expressions of a Problem. Each operator only makes a node, so that a long sum is linear."""

from itertools import count
from numbers import Number
from typing import Any, NoReturn, SupportsIndex, TypeAlias

from .errors import MisuseError
from .expression_text import expression_text
from .text import described

Operand: TypeAlias = "Expression | SupportsIndex"
Truth: TypeAlias = "Condition | bool"

_serials = count()


class Expression:
    """A whole number that depends on variables, and lies from `low` to `high`.

    It takes `+`, `-`, `abs`, `*` with a number, and the six comparisons, which give a Condition.
    """

    __slots__ = "op", "args", "owner", "low", "high", "serial"
    # NumPy's numbers then leave their operators to ours.
    __array_ufunc__ = None

    def __init__(self, op: str, args: tuple[Any, ...], low: int = 0, high: int = 1) -> None:
        self.op, self.args, self.low, self.high = op, args, low, high
        # An operand's is lower than its user's, so that every pass can be a loop.
        self.serial = next(_serials)
        self.owner: object = None
        for part in args:
            if isinstance(part, Expression) and part.owner is not self.owner and part.owner:
                if self.owner:
                    raise MisuseError(f"{part!r} belongs to another problem")
                self.owner = part.owner

    def __repr__(self) -> str:
        return expression_text(self)

    def __hash__(self) -> int:
        return self.serial

    def __add__(self, other: Operand) -> "Expression":
        return _sum(self, operand(other))

    def __radd__(self, other: Operand) -> "Expression":
        return (
            _sum(first, self) if isinstance(first := operand(other), Expression) or first else self
        )

    def __sub__(self, other: Operand) -> "Expression":
        return _difference(self, operand(other))

    def __rsub__(self, other: Operand) -> "Expression":
        return _difference(operand(other), self)

    def __mul__(self, other: SupportsIndex) -> "Expression":
        if isinstance(factor := operand(other), Expression):
            raise MisuseError(
                f"({self!r}) * ({other!r}) multiplies variables, but a factor must be a number; "
                "for a choice between values, use implies or element"
            )
        ends = factor * self.low, factor * self.high
        return Expression("*", (factor, self), min(ends), max(ends))

    __rmul__ = __mul__

    def __neg__(self) -> "Expression":
        return Expression("neg", (self,), -self.high, -self.low)

    def __pos__(self) -> "Expression":
        return self

    def __abs__(self) -> "Expression":
        return Expression("abs", (self,), max(self.low, -self.high, 0), max(self.high, -self.low))

    def __eq__(self, other: Operand) -> "Condition":  # type: ignore[override]
        return Condition("==", (self, operand(other)))

    def __ne__(self, other: Operand) -> "Condition":  # type: ignore[override]
        return Condition("!=", (self, operand(other)))

    def __le__(self, other: Operand) -> "Condition":
        return Condition("<=", (self, operand(other)))

    def __lt__(self, other: Operand) -> "Condition":
        return Condition("<", (self, operand(other)))

    def __ge__(self, other: Operand) -> "Condition":
        return Condition(">=", (self, operand(other)))

    def __gt__(self, other: Operand) -> "Condition":
        return Condition(">", (self, operand(other)))

    def __bool__(self) -> NoReturn:
        raise MisuseError(
            f"{self!r} has no truth value until it is solved. For and, or, not and if, write "
            "&, |, ~ and implies; for 1 <= x <= 3, write (1 <= x) & (x <= 3); for Python's all, "
            "any, min and max, use cnfkit's all_of, any_of, minimum and maximum"
        )

    def __index__(self) -> NoReturn:
        raise MisuseError(
            f"{self!r} has no value until it is solved; to index a list with it, use cnfkit.element"
        )

    def _not_linear(self, _: object) -> NoReturn:
        raise MisuseError(f"{self!r} takes no /, //, % or **; multiply the other side instead")

    __truediv__ = __rtruediv__ = __floordiv__ = __rfloordiv__ = _not_linear
    __mod__ = __rmod__ = __pow__ = __rpow__ = _not_linear

    def __and__(self, other: Truth) -> "Condition":
        return Condition("&", (condition(self), condition(other)))

    def __or__(self, other: Truth) -> "Condition":
        return Condition("|", (condition(self), condition(other)))

    def __xor__(self, other: Truth) -> "Condition":
        return Condition("^", (condition(self), condition(other)))

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> "Condition":
        return Condition("~", (condition(self),))

    def implies(self, other: Truth) -> "Condition":
        return Condition("implies", (condition(self), condition(other)))


class Condition(Expression):
    """True or false. It takes `&`, `|`, `^`, `~` and `implies`, and in a sum it is 1 or 0."""

    __slots__ = ()


def variable(kind: type[Expression], name: str, owner: object, low: int = 0, high: int = 1) -> Any:
    made = kind("variable", (name,), low, high)
    made.owner = owner
    return made


def operand(given: Any) -> Expression | int:
    if type(given) is int or isinstance(given, Expression):
        return given
    if _is_bool(given) or (hasattr(given, "__index__") and not hasattr(given, "__len__")):
        return int(given)
    if isinstance(given, Number):
        advice = "scale all the numbers so that they are whole"
        raise MisuseError(f"{described(given)} is no integer; {advice}")
    raise MisuseError(f"expected an integer or an expression, not {described(given)}")


def condition(given: Any) -> Condition:
    if isinstance(given, Condition):
        return given
    if _is_bool(given):
        return Condition("&" if given else "|", ())
    if isinstance(given, Expression | int):
        raise MisuseError(
            f"{described(given)} is a number, not a condition; compare it, and put a comparison in "
            "brackets beside &, |, ^ or ~"
        )
    raise MisuseError(f"expected a condition, not {described(given)}")


def bounds(given: Expression | int) -> tuple[int, int]:
    return (given, given) if isinstance(given, int) else (given.low, given.high)


def _is_bool(given: object) -> bool:
    """Python's or NumPy's."""
    return type(given).__name__ in ("bool", "bool_")


def _sum(first: Expression | int, second: Expression | int) -> Expression:
    (low, high), (least, most) = bounds(first), bounds(second)
    return Expression("+", (first, second), low + least, high + most)


def _difference(first: Expression | int, second: Expression | int) -> Expression:
    (low, high), (least, most) = bounds(first), bounds(second)
    return Expression("-", (first, second), low - most, high - least)

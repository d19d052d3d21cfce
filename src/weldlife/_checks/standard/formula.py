"""Formulas as a standard prints them. The text that a trace shows is the text that is worked out."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import numpy as np

from weldlife._base.errors import PluginError

_Function: TypeAlias = Callable[[Mapping[str, Any]], Any]

_SIGNS = {"·": "*", "−": "-", "^": "**", "²": "**2", "√": "sqrt"}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "sqrt": np.sqrt,
    "abs": np.abs,
}


def worked_out(formula: str, inputs: Mapping[str, Any]) -> Any:
    """The value of a formula such as "min(t0 / t, 1)^n", for numbers or arrays by symbol."""
    return _function_of(formula, tuple(inputs))(inputs)


@lru_cache(maxsize=1024)
def _function_of(formula: str, symbols: tuple[str, ...]) -> _Function:
    def applied(function: Callable[..., Any], *operands: ast.expr) -> _Function:
        parts = list(map(function_of, operands))
        if len(parts) == 2:
            left, right = parts
            return lambda inputs: function(left(inputs), right(inputs))
        return lambda inputs: function(*[part(inputs) for part in parts])

    def function_of(node: ast.expr) -> _Function:
        match node:
            case ast.Constant(int() | float() as number):
                return lambda _: number
            case ast.Name(symbol) if symbol in symbols:
                return operator.itemgetter(symbol)
            case ast.UnaryOp(ast.USub(), operand):
                return applied(operator.neg, operand)
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return applied(_OPERATORS[type(sign)], left, right)
            case ast.Call(ast.Name(name), arguments, []) if name in _FUNCTIONS:
                return applied(_FUNCTIONS[name], *arguments)
        raise PluginError(
            f"in the formula '{formula}', {ast.unparse(node)} is neither an input nor arithmetic"
        )

    return function_of(_parsed(formula))


def _parsed(formula: str) -> ast.expr:
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", re.sub(r"√(\d+)", r"√(\1)", formula))
    try:
        return ast.parse(text.translate(str.maketrans(_SIGNS)), mode="eval").body
    except SyntaxError:
        raise PluginError(f"the formula '{formula}' cannot be read; write each product with ·") from None

"""Errors, and the parameters that hold for the whole process."""

from typing import Any

from .._replies import CycladError

__all__ = [
    "Context",
    "Z3Exception",
    "get_param",
    "main_ctx",
    "reset_params",
    "set_option",
    "set_param",
    "set_pp_option",
]

# These are about printing, and no solver gets them.
_PRINTING = {"rational_to_decimal": False, "precision": 10, "max_width": 60}
_IGNORED = {"max_args", "max_lines", "max_depth", "max_visited", "max_indent", "html_mode"}

printing: dict[str, Any] = dict(_PRINTING)
solving: dict[str, Any] = {}


class Z3Exception(CycladError):
    def __init__(self, value: str) -> None:
        super().__init__(value)
        self.value = value


class Context:
    """Terms belong to no context, so one may be given and changes nothing."""


_MAIN_CONTEXT = Context()


def main_ctx() -> Context:
    return _MAIN_CONTEXT


def settings_of(pairs: tuple[Any, ...], keywords: dict[str, Any]) -> dict[str, Any]:
    if len(pairs) % 2:
        raise Z3Exception("each name of a parameter needs a value")
    return {**dict(zip(pairs[::2], pairs[1::2])), **keywords}


def set_param(*pairs: Any, **keywords: Any) -> None:
    for name, value in settings_of(pairs, keywords).items():
        if name not in _IGNORED:
            (printing if name in _PRINTING else solving)[name] = value


set_option = set_pp_option = set_param


def get_param(name: str) -> str:
    if name not in printing | solving:
        raise Z3Exception(f"{name} has not been set")
    return str((printing | solving)[name]).lower()


def reset_params() -> None:
    printing.update(_PRINTING)
    solving.clear()

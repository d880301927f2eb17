"""The functions that users call, and the results that they get. The command line is a thin layer over them."""

import importlib

_MODULES = {
    **dict.fromkeys(("open", "Results"), "reading"),
    **dict.fromkeys(("run", "check", "compile", "drop", "Inspection"), "building"),
}


def __getattr__(name: str) -> object:
    """Each half is imported on first use, so that reading results need not wait for the file readers."""
    if name not in _MODULES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)

"""The traits through which a widget views its part's entries and results."""

import operator
import types
from typing import Any, get_args, get_origin

import traitlets

from ...studies.framework.fields import LabelField
from ...studies.framework.inputs import Given, Label, Output, Typed


class Input(traitlets.TraitType[Any, Any]):
    """A trait with a field. A choice also takes the kinds of object in `holds`, from code."""

    def __init__(self, declared: Typed) -> None:
        self.field, self._holds = declared.field, declared.holds
        super().__init__(self.field.start, allow_none=True, help=self.field.help)

    def validate(self, obj: Any, value: Any) -> Any:
        try:
            if isinstance(self.field, LabelField):
                return str(value)
            if self.field.kind == "number":
                return operator.index(value) if self.field.whole else float(value)
        except (TypeError, ValueError):
            self.error(obj, value)
        if not isinstance(value, (str, *self._holds)):
            self.error(obj, value)
        return value

    def info(self) -> str:
        if self.field.kind == "number":
            return "a whole number" if self.field.whole else "a number"
        return f"one of {list(self.field.options)}" if self.field.options else "text"


def trait_for(declared: Typed | Given | Output) -> Any:
    if isinstance(declared, Typed):
        return Input(declared)
    if isinstance(declared, Output):
        return _of_kind(declared.kind, declared.default, read_only=not declared.settable)
    return _of_kind(declared.kind, declared.default)


def _of_kind(kind: Any, default: Any, **options: Any) -> Any:
    if get_origin(kind) is list:
        return traitlets.List(_of_kind(get_args(kind)[0], None), **options)
    if get_origin(kind) is dict:
        return traitlets.Dict(
            _of_kind(get_args(kind)[1], None), key_trait=traitlets.Unicode(), **options
        )
    options |= {"allow_none": True, "default_value": default}
    plain = {float: traitlets.CFloat, str: traitlets.Unicode, Label: traitlets.CUnicode}
    if kind in plain:
        return plain[kind](**options)
    kinds = get_args(kind) if isinstance(kind, types.UnionType) else [kind]
    return traitlets.Union([traitlets.Instance(one) for one in kinds], **options)

"""Setting attributes on one host object, in a way that can be undone."""

from __future__ import annotations

from typing import Any

_SAVED = "_frontend_plugins_saved"
_ABSENT = None


def attach(host: object, **attributes: Any) -> None:
    """Set attributes on the object itself, in place of any that an earlier call set."""
    detach(host)
    own = vars(host)
    own[_SAVED] = {name: (own[name],) if name in own else _ABSENT for name in attributes}
    own.update(attributes)


def detach(host: object) -> None:
    own = vars(host)
    for name, saved in own.pop(_SAVED, {}).items():
        if saved is _ABSENT:
            del own[name]
        else:
            own[name] = saved[0]

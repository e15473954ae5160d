"""What is worked out once and then remembered."""

import pickle
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from functools import cached_property as cached
else:

    class cached:
        """A property that is worked out on its first use and then kept.

        `functools.cached_property` would do, but in Python 3.11 all instances of a class share its lock, which makes
        threads take turns.
        """

        def __init__(self, function: Callable[[Any], Any]) -> None:
            self.function = function
            self.__doc__ = function.__doc__

        def __get__(self, instance: Any, owner: type) -> Any:
            if instance is None:
                return self
            return instance.__dict__.setdefault(self.function.__name__, self.function(instance))


@dataclass(frozen=True)
class Job:
    """Work that an `lru_cache` can tell from other work by its identity alone."""

    identity: Hashable
    make: Callable[[], Any] = field(compare=False)


@lru_cache(maxsize=16)
def _made(job: Job) -> Any:
    return job.make()


def remembered(make: Callable[[], Any], *inputs: Any) -> Any:
    """Return what `make` gives, or what it gave in a recent call with equal inputs, which may be arrays.

    The result is shared between callers, so it must never be changed.
    """
    return _made(Job(pickle.dumps(inputs), make))


__all__ = ["Job", "cached", "remembered"]

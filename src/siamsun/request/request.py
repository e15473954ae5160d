"""What a user has asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any, cast

from siamsun.options.products import Options, defaults, input_files, with_defaults
from siamsun.request.companions import check_companions


@dataclass(frozen=True)
class Request:
    """The checked arguments of one call of a public function. Nothing in it can be changed."""

    keywords: type
    """The group of options that the function takes."""
    arguments: Mapping[str, Any]
    """The arguments that the user gave, those by position included."""
    options: Options
    """Each option as it was given, or else at its default. Those of other products are here too, at their usual
    defaults, so that shared code can read any of them: the `step` of a report, for one, is "day"."""

    @classmethod
    def of(cls, keywords: type, given: Mapping[str, Any], **positional: Any) -> "Request":
        """Return the request of a function that takes the group `keywords`, and was given these arguments."""
        check_companions({**given, **positional})
        unchanged = with_defaults(defaults(keywords))
        empty = cls(keywords, MappingProxyType({}), unchanged)
        return empty.with_options(**given, **positional)

    def with_options(self, **changes: Any) -> "Request":
        """Return the request that the user would have made by giving these values too."""
        arguments = MappingProxyType({**self.arguments, **changes})
        options = MappingProxyType({**self.options, **changes})
        return replace(self, arguments=arguments, options=cast(Options, options))

    def was_given(self, name: str) -> bool:
        """Say whether the user gave an option, even at its default. None counts as leaving it out."""
        return self.arguments.get(name) is not None

    def was_changed(self, name: str) -> bool:
        """Say whether the user gave an option a value other than its default."""
        if not self.was_given(name):
            return False
        default = defaults(self.keywords).get(name)
        return default is None or self.arguments[name] != default

    @property
    def has_table_of_places(self) -> bool:
        """Whether it names sites or plants, whose rows may have planes and systems of their own."""
        return self.was_given("sites") or self.was_given("plants")

    def values_of(self, keywords: type) -> dict[str, Any]:
        """Return the value of each option of a group, in its order."""
        options: Mapping[str, Any] = self.options
        return {name: options[name] for name in keywords.__annotations__}

    @property
    def inputs(self) -> list[str]:
        """The absolute paths of the files that it names."""
        return input_files(self.arguments)

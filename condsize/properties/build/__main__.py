"""This program builds the tables that its arguments request, and writes them to standard output."""

import os
import sys

from condsize.properties.table import Stored

STDOUT, STDERR = 1, 2  # file descriptors


def build_table(request: str) -> Stored:
    """Return the table for a request: ``names``, ``fluid:NAME``, ``coolant:NAME`` or ``mixture:JSON``.

    Each builder is imported only when it is needed. That of mixtures loads thermo, which is slow to start.
    """
    kind, _, name = request.partition(":")
    if kind == "mixture":
        from condsize.properties.build.mixtures import build_mixture

        return build_mixture(name)
    if kind == "names":
        from condsize.properties.build.fluid_names import build_names

        return build_names()
    if kind == "fluid":
        from condsize.properties.build.fluids import build_fluid

        return build_fluid(name)
    from condsize.properties.build.coolants import build_coolant

    return build_coolant(name)


def main(requests: list[str]) -> None:
    """Build the tables, and write them to standard output in the cache's format."""
    from condsize.properties.cache import pack

    # The libraries print notices, which must not mix with the tables. Send those to standard error.
    output = os.fdopen(os.dup(STDOUT), "wb")
    os.dup2(STDERR, STDOUT)

    tables = {request: build_table(request) for request in requests}
    with output:
        output.write(pack(tables))


if __name__ == "__main__":
    main(sys.argv[1:])

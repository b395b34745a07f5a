"""Optional dependencies."""

from importlib.util import find_spec

from motifsparse_cli.errors import InputError


def require_extra(module: str, extra: str, purpose: str) -> None:
    """Say how to install the extra, if the module that it brings is missing."""
    if find_spec(module) is None:
        raise InputError(
            f"{purpose} needs the extra `{extra}`: in motifsparse's source folder, pip install "
            f"'.[{extra}]'; or anywhere, pip install {module}"
        )

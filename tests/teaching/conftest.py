from tests.cli.conftest import rcpsp

__all__ = ["rcpsp"]

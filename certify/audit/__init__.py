"""Runs someone else's sparsifier many times, and tests its promise. docs/audit.md is the manual.

The names in `__all__` are the public interface; the modules behind them are not.
"""

from certify.audit.job import audit
from certify.audit.junit import write_junit
from certify.audit.result import AuditResult

__all__ = ["AuditResult", "audit", "write_junit"]

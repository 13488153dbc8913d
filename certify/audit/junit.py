"""An audit as JUnit XML, for a CI server."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from certify.audit.result import AuditResult
from certify.audit.text import audit_text, failure_lines, headline, rate_text
from certify.basics.escaping import printable
from certify.basics.files import PathLike, atomic_output

_SUITE = "sparsecert audit"
_BY_GRAPH = {
    "refuted": "failure",
    "undecided": "error",
    "vacuous": "skipped",
    "measured": "skipped",
}
_OVERALL = {"consistent": None, "measured": "skipped"}


def write_junit(result: AuditResult, path: PathLike) -> None:
    """Write a test for each graph, and one for the verdict, which passes only if consistent."""
    suite = Element("testsuite", name=_SUITE)
    _add(
        suite,
        "verdict",
        _OVERALL.get(result.verdict, "failure"),
        headline(result),
        audit_text(result),
    )
    for graph in result.graphs:
        message = (
            f"{graph.verdict}: {graph.failed} of {graph.runs} runs failed, and the failure rate "
            f"lies in {rate_text(graph, result.delta)}"
        )
        failure = graph.failure
        lines = [f"With seed {failure.seed}:", *failure_lines(failure)] if failure else []
        _add(suite, graph.name, _BY_GRAPH.get(graph.verdict), message, "\n".join(lines))
    suite.set("tests", str(len(suite)))
    for count, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(count, str(len(suite.findall(f"testcase/{tag}"))))
    root = Element("testsuites")
    root.append(suite)
    indent(root)
    with atomic_output(path) as stream:
        stream.write(tostring(root, encoding="utf-8", xml_declaration=True) + b"\n")


def _add(suite: Element, name: str, problem: str | None, message: str, details: str) -> None:
    """XML cannot hold control characters, even escaped."""
    case = SubElement(suite, "testcase", classname=_SUITE, name=printable(name))
    if problem:
        SubElement(case, problem, message=printable(message)).text = printable(details)
    else:
        SubElement(case, "system-out").text = printable(f"{message}\n{details}")

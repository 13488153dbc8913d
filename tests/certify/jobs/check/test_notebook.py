from xml.etree import ElementTree

import certify
from certify.jobs.check.notebook import result_html


def test_the_fragment_shows_the_verdict_and_keeps_labels_as_text():
    g = [("<script>", "a&b", 1), ("a&b", "c", 1), ("c", "d", 1), ("d", "a&b", 1)]
    h = [("<script>", "a&b", 9), *g[1:]]
    fragment = ElementTree.fromstring(result_html(certify.check(g, h, eps=0.5)))
    assert {element.tag for element in fragment.iter()} == {"div", "p", "strong", "pre"}
    assert fragment.find("p/strong").text == "REFUTED: H is not within ε = 0.5 of G."
    assert "{<script>}" in fragment.find("pre").text

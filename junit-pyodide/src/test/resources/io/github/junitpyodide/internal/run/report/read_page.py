"""Opens index.html in a frame of the browser's page, and uses it as a reader would."""

import asyncio
from pathlib import Path

import js
from pyodide.ffi import create_once_callable

frame = js.document.createElement("iframe")
loaded = asyncio.Event()
frame.onload = create_once_callable(lambda event: loaded.set())
frame.srcdoc = Path("index.html").read_text(encoding="utf-8")
js.document.body.append(frame)
await loaded.wait()
page = frame.contentDocument


def texts(selector: str) -> list[str]:
    return [node.textContent for node in page.querySelectorAll(selector)]


markup = "</script><img src=x>"
assert texts("h2") == [
    "Patches that no test guards (1 of 3)",
    "Patches that were not checked (1 of 3)",
    "Guarded patches (1 of 3)",
    "Differences between cells (1)",
    "Passed or skipped alike (10,000)",
]
assert texts("li")[:2] == [markup, f"c.patch: {markup}"]
assert texts("li details > *") == ["py.patch: 1 failing without it", "test 7"]
assert texts("section:first-of-type :is(.name, .word)") == [markup, "passed", "crashed"]
assert texts(".reason") == [f"Traceback {markup}"]
assert texts("section:first-of-type .time") == ["1 ms", "2.5 s"]
assert texts("section:first-of-type .versions") == ["Python 3.14.2, Emscripten 5.0.3"]
assert "Under test: a 1" in texts("p")
assert texts(".packages summary") == ["Packages of two (1)"]
assert texts(".packages td") == ["a", "1", "index", markup, "a.whl"]

assert texts("main pre") == []
page.querySelector("td.error button").click()
assert texts("main pre") == [f"Traceback {markup}"]
assert texts("img") == []
page.querySelector("td.error button").click()
page.querySelector(".actions button").click()
assert texts("main pre") == ["run 'it'\\''s $&' -x"]
page.querySelector(".actions button").click()

assert len(texts("section:last-of-type tbody tr")) == 200
page.querySelector("section:last-of-type > button").click()
assert len(texts("section:last-of-type tbody tr")) == 400

search = page.querySelector("input")
search.value = "TEST 9876"
search.dispatchEvent(js.Event.new("input"))
assert texts(".grid .name") == ["test 9876"]

frame.contentWindow.location.hash = page.querySelector(".actions a").getAttribute("href")
frame.contentWindow.dispatchEvent(js.Event.new("hashchange"))
assert texts(".linked .name") == ["test 9876"]

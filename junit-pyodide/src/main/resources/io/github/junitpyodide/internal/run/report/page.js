// Draws the report from the page's data. Text from users is only ever put into text nodes.

/**
 * @typedef {{cell: number, outcome: string, mark?: string, millis: number, detail?: string}} Result
 * @typedef {{id: string, names: string[], results: Result[], rerun?: {command: number, test: string}}} Test
 * @typedef {{title: string, rows: number[]}} Section
 * @typedef {{name: string, guardedBy: string[], notChecked?: string}} Patch
 * @typedef {{cell: number, name: string, version: string, file: string, sha256: string, source: string, location: string, underTest?: boolean}} Package
 * @typedef {{cell: number, python: string, emscripten: string}} Runtime
 * @typedef {{summary: string, cells: string[], tests: Test[], sections: Section[], patches: Patch[], packages?: Package[], runtimes?: Runtime[], commands?: string[]}} Data
 */

/** Rows are drawn in batches, since a browser takes seconds to lay out a table of thousands. */
const BATCH = 200;
const OUTCOMES = { passed: "Passed", failed: "Failed", error: "Errors", skipped: "Skipped" };
/** The marks that the terminal counts apart from their outcomes. */
const MARKS = { "not run": "Not run", xfailed: "Xfailed", xpassed: "Xpassed" };

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) {
    element.className = className;
  }
  element.append(...children);
  return element;
}

/** @param {(Node | string)[]} titles */
function head(titles) {
  return make("thead", "", make("tr", "", ...titles.map((title) => make("th", "", title))));
}

/** @param {number} cell */
function cellHeading(cell) {
  const runtime = data.runtimes?.find((each) => each.cell === cell);
  const versions = runtime
    ? [make("div", "faint versions", `Python ${runtime.python}, Emscripten ${runtime.emscripten}`)]
    : [];
  return make("div", "", data.cells[cell], ...versions);
}

/** @param {Result} result */
function columnOf(result) {
  return result.mark && result.mark in MARKS ? result.mark : result.outcome;
}

function totals() {
  const results = data.tests.flatMap((test) => test.results);
  const used = new Set(results.map(columnOf));
  const columns = [
    ...Object.entries(OUTCOMES),
    ...Object.entries(MARKS).filter(([mark]) => used.has(mark)),
  ];
  const rows = data.cells.map((_, cell) => {
    const counts = columns.map(([column]) => {
      const count = results.filter(
        (each) => each.cell === cell && columnOf(each) === column,
      ).length;
      const colour = column in OUTCOMES ? column : "skipped";
      return make("td", count ? colour : "faint", count.toLocaleString("en"));
    });
    return make("tr", "", make("th", "", cellHeading(cell)), ...counts);
  });
  const titles = ["Cell", ...columns.map(([, title]) => title)];
  return make("table", "totals", head(titles), make("tbody", "", ...rows));
}

/** @param {number} millis */
function duration(millis) {
  return millis < 1000 ? `${millis} ms` : `${(millis / 1000).toFixed(1)} s`;
}

/**
 * Returns a button that shows and hides a text below its row.
 * @param {string} label
 * @param {HTMLTableRowElement} row
 * @param {string} title
 * @param {string} text
 */
function detailButton(label, row, title, text) {
  const button = make("button", "", label);
  button.ariaExpanded = "false";
  /** @type {HTMLTableRowElement | undefined} */
  let detail;
  button.addEventListener("click", () => {
    if (detail) {
      detail.remove();
      detail = undefined;
    } else {
      const box = make("td", "", make("div", "faint", title), make("pre", "", text));
      box.colSpan = data.cells.length + 1;
      detail = make("tr", "detail", box);
      row.after(detail);
    }
    button.ariaExpanded = String(Boolean(detail));
  });
  return button;
}

/** @param {Test} test */
function rerunCommand({ rerun }) {
  if (!rerun) {
    return undefined;
  }
  const isPlain = /^[\w@%+=:,./-]+$/.test(rerun.test);
  const quoted = isPlain ? rerun.test : `'${rerun.test.replaceAll("'", "'\\''")}'`;
  return data.commands?.[rerun.command].replace("{test}", () => quoted);
}

/**
 * Returns the first line of a test's failure, or else of its skip, without Java's class name.
 * @param {Test} test
 */
function reason({ results }) {
  const explained = results.filter((each) => each.detail);
  const result = explained.find((each) => each.outcome !== "skipped") ?? explained[0];
  return result?.detail?.split("\n", 1)[0].replace(/^(org|io|java)(\.\w+)+: /, "");
}

/** @param {Test} test */
function anchorOf(test) {
  // JSON escapes a lone surrogate, which a URL cannot hold.
  return `#${encodeURIComponent(JSON.stringify(test.id).slice(1, -1))}`;
}

/** @param {Test} test */
function gridRow(test) {
  const around = test.names.slice(0, -1).map((name) => `${name} › `);
  const name = make("span", "name", make("span", "faint", ...around), test.names.at(-1) ?? test.id);
  const link = make("a", "", "link");
  link.href = anchorOf(test);
  const actions = make("span", "actions", link);
  const why = reason(test);
  const heading = make("th", "", actions, name, ...(why ? [make("div", "reason", why)] : []));
  const row = make("tr", "", heading);
  const command = rerunCommand(test);
  if (command) {
    actions.append(detailButton("rerun", row, "This command runs it again", command));
  }
  data.cells.forEach((title, cell) => {
    const result = test.results.find((each) => each.cell === cell);
    if (result) {
      const word = result.mark ?? result.outcome;
      const label = result.detail ? detailButton(word, row, title, result.detail) : word;
      const time = make("span", "time", duration(result.millis));
      const box = make("td", result.outcome, make("span", "word", label), time);
      box.dataset.mark = result.mark ?? "";
      row.append(box);
    } else {
      const box = make("td", "faint", "–");
      box.title = "Not run in this cell";
      row.append(box);
    }
  });
  return row;
}

/**
 * @param {string} title
 * @param {Test[]} tests
 */
function grid(title, tests) {
  const body = make("tbody", "");
  const more = make("button", "");
  let shown = 0;
  const showMore = () => {
    body.append(...tests.slice(shown, shown + BATCH).map(gridRow));
    shown += BATCH;
    const left = tests.length - shown;
    more.hidden = left <= 0;
    more.textContent = `Show ${Math.min(BATCH, left)} more of ${left.toLocaleString("en")}`;
  };
  more.addEventListener("click", showMore);
  showMore();
  const heading = make("h2", "", `${title} (${tests.length.toLocaleString("en")})`);
  const table = make(
    "table",
    "grid",
    head(["Test", ...data.cells.map((_, cell) => cellHeading(cell))]),
    body,
  );
  table.style.minWidth = `${20 + 14 * data.cells.length}rem`;
  return make("section", "", heading, table, more);
}

/** @param {string} query words that must all be in a test's names, outcomes or tracebacks */
function grids(query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  /** @param {Test} test */
  const fits = (test) => {
    const results = test.results.flatMap((result) => [
      result.outcome,
      result.mark ?? "",
      result.detail ?? "",
    ]);
    const text = [...test.names, ...results].join("\n").toLowerCase();
    return words.every((word) => text.includes(word));
  };
  const found = data.sections.flatMap(({ title, rows }) => {
    const tests = rows.map((row) => data.tests[row]).filter((test) => !words.length || fits(test));
    return tests.length ? [grid(title, tests)] : [];
  });
  return found.length ? found : [make("p", "", "No test matches.")];
}

/**
 * @param {string} title
 * @param {Patch[]} listed
 * @param {(patch: Patch) => (Node | string)[]} describe
 */
function patchList(title, listed, describe) {
  const items = listed.map((patch) => make("li", "", ...describe(patch)));
  const heading = make("h2", "", `${title} (${listed.length} of ${data.patches.length})`);
  return listed.length ? [heading, make("ul", "", ...items)] : [];
}

function patches() {
  if (!data.patches.length) {
    return [];
  }
  const names = new Map(data.tests.map((test) => [test.id, test.names.join(" › ")]));
  /** @param {Patch} patch */
  const name = (patch) => make("code", "", patch.name);
  /** @param {Patch} patch */
  const guards = (patch) => {
    const count = `: ${patch.guardedBy.length.toLocaleString("en")} failing without it`;
    const tests = patch.guardedBy.map((id) => names.get(id) ?? id).join("\n");
    return [make("details", "", make("summary", "", name(patch), count), make("pre", "", tests))];
  };
  const guarded = data.patches.filter((patch) => patch.guardedBy.length);
  const unchecked = data.patches.filter((patch) => patch.notChecked);
  const unguarded = data.patches.filter((patch) => !patch.guardedBy.length && !patch.notChecked);
  return [
    ...(guarded.length === data.patches.length
      ? [make("p", "passed", "Every patch is guarded by a test.")]
      : []),
    ...patchList("Patches that no test guards", unguarded, (patch) => [name(patch)]),
    ...patchList("Patches that were not checked", unchecked, (patch) => [
      name(patch),
      `: ${patch.notChecked}`,
    ]),
    ...patchList("Guarded patches", guarded, guards),
  ];
}

/** Returns a collapsed table of the installed packages for each cell. */
function packages() {
  return data.cells.flatMap((name, cell) => {
    const rows = (data.packages ?? [])
      .filter((each) => each.cell === cell)
      .map((each) => {
        const file = make("td", "", each.file);
        file.title = `sha256 ${each.sha256}`;
        const texts = [each.name, each.version, each.source, each.location];
        return make("tr", "", ...texts.map((text) => make("td", "", text)), file);
      });
    const titles = ["Package", "Version", "Source", "From", "File"];
    const table = make("table", "", head(titles), make("tbody", "", ...rows));
    const summary = make("summary", "", `Packages of ${name} (${rows.length})`);
    return rows.length ? [make("details", "packages", summary, table)] : [];
  });
}

function underTest() {
  const tested = (data.packages ?? []).filter((each) => each.underTest);
  const names = new Set(tested.map((each) => `${each.name} ${each.version}`));
  return names.size ? [make("p", "", `Under test: ${[...names].join(", ")}`)] : [];
}

/** Shows the test that the URL's fragment names above the others, with its tracebacks open. */
function showLinkedTest() {
  const test = location.hash && data.tests.find((each) => anchorOf(each) === location.hash);
  linked.replaceChildren(...(test ? [grid("Linked test", [test])] : []));
  if (test) {
    for (const button of linked.querySelectorAll("button[aria-expanded]")) {
      button.dispatchEvent(new Event("click"));
    }
    linked.scrollIntoView();
  }
}

const linked = make("div", "linked");
const main = make("main", "", ...grids(""));
const search = make("input", "");
search.type = "search";
search.placeholder = "Filter by name, outcome or traceback";
search.ariaLabel = search.placeholder;
search.addEventListener("input", () => main.replaceChildren(...grids(search.value)));
document.body.append(
  make("p", "", data.summary),
  ...underTest(),
  totals(),
  ...packages(),
  ...patches(),
  linked,
  search,
  main,
);
addEventListener("hashchange", showLinkedTest);
showLinkedTest();

export {};

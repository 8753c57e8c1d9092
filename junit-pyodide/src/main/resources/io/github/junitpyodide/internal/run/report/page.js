// Draws the report from the page's data. What users wrote only ever becomes text nodes.

/**
 * @typedef {{cell: number, outcome: string, millis: number, detail?: string}} Result
 * @typedef {{id: string, names: string[], results: Result[]}} Test
 * @typedef {{title: string, rows: number[]}} Section
 * @typedef {{name: string, guardedBy: string[], notChecked?: string}} Patch
 * @typedef {{cell: number, name: string, version: string, file: string, sha256: string, source: string, location: string}} Package
 * @typedef {{summary: string, cells: string[], tests: Test[], sections: Section[], patches: Patch[], packages?: Package[]}} Data
 */

/** Rows are drawn in batches, since a browser takes seconds to lay out a table of thousands. */
const BATCH = 200;
const OUTCOMES = { passed: "Passed", failed: "Failed", error: "Errors", skipped: "Skipped" };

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

/** @param {string[]} titles */
function head(titles) {
  return make("thead", "", make("tr", "", ...titles.map((title) => make("th", "", title))));
}

function totals() {
  const results = data.tests.flatMap((test) => test.results);
  const rows = data.cells.map((name, cell) => {
    const counts = Object.keys(OUTCOMES).map((outcome) => {
      const count = results.filter((each) => each.cell === cell && each.outcome === outcome).length;
      return make("td", count ? outcome : "faint", count.toLocaleString("en"));
    });
    return make("tr", "", make("th", "", name), ...counts);
  });
  const titles = ["Cell", ...Object.values(OUTCOMES)];
  return make("table", "totals", head(titles), make("tbody", "", ...rows));
}

/**
 * A button that shows and hides a result's traceback below its row.
 * @param {Result} result
 * @param {HTMLTableRowElement} row
 */
function opener(result, row) {
  const button = make("button", "", result.outcome);
  button.ariaExpanded = "false";
  /** @type {HTMLTableRowElement | undefined} */
  let detail;
  button.addEventListener("click", () => {
    if (detail) {
      detail.remove();
      detail = undefined;
    } else {
      const title = make("div", "faint", `${data.cells[result.cell]}, ${result.millis} ms`);
      const box = make("td", "", title, make("pre", "", result.detail ?? ""));
      box.colSpan = data.cells.length + 1;
      detail = make("tr", "detail", box);
      row.after(detail);
    }
    button.ariaExpanded = String(Boolean(detail));
  });
  return button;
}

/** @param {Test} test */
function gridRow(test) {
  const around = test.names.slice(0, -1).map((name) => `${name} › `);
  const name = make("th", "", make("span", "faint", ...around), test.names.at(-1) ?? test.id);
  const row = make("tr", "", name);
  data.cells.forEach((_, cell) => {
    const result = test.results.find((each) => each.cell === cell);
    if (result) {
      const box = make("td", result.outcome, result.detail ? opener(result, row) : result.outcome);
      box.title = `${result.millis} ms`;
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
  const table = make("table", "grid", head(["Test", ...data.cells]), body);
  return make("section", "", heading, table, more);
}

/** @param {string} query words that must all be in a test's names, outcomes or tracebacks */
function grids(query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  /** @param {Test} test */
  const fits = (test) => {
    const results = test.results.flatMap((result) => [result.outcome, result.detail ?? ""]);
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

/** A table for each cell of what was installed, which opens on a click. */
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

const main = make("main", "", ...grids(""));
const search = make("input", "");
search.type = "search";
search.placeholder = "Filter by name, outcome or traceback";
search.ariaLabel = search.placeholder;
search.addEventListener("input", () => main.replaceChildren(...grids(search.value)));
document.body.append(
  make("p", "", data.summary),
  totals(),
  ...packages(),
  ...patches(),
  search,
  main,
);

export {};

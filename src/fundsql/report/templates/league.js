"use strict";
// Only a page of rows is ever in the document, which keeps a table of any length quick.
const PAGE = 200;
const WORDS = new Set(["text", "group", "reason"]);
const collator = new Intl.Collator(undefined, { numeric: true });
const twoPlaces = { minimumFractionDigits: 2, maximumFractionDigits: 2, signDisplay: "negative" };
const FORMATS = {
  stars: (count) => "★".repeat(count),
  percent: new Intl.NumberFormat("en-US", { style: "percent", ...twoPlaces }).format,
  number: new Intl.NumberFormat("en-US", twoPlaces).format,
};

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function setUp(section) {
  const part = (selector) => section.querySelector(selector);
  const { columns, rows } = JSON.parse(part("script").textContent);
  const placeOf = (kind) => columns.findIndex((column) => column.kind === kind);
  const [group, reason] = [placeOf("group"), placeOf("reason")];
  const shownColumns = columns.filter((column) => column.kind !== "reason");
  const textOf = (row) => row.filter((cell) => typeof cell === "string").join("\n").toLowerCase();
  const texts = new Map(rows.map((row) => [row, textOf(row)]));
  let shown = PAGE;

  function drawRow(row) {
    const line = add(part("tbody"), "tr");
    const why = row[reason];
    for (const [place, { kind }] of shownColumns.entries()) {
      // An unrated fund's reason stands where its stars would.
      if (why && kind === "count") continue;
      const isReason = why && kind === "stars";
      const text = isReason ? why : row[place] === null ? "" : (FORMATS[kind] ?? String)(row[place]);
      const cell = add(line, "td", text, isReason ? "reason" : WORDS.has(kind) ? kind : `figure ${kind}`);
      if (isReason) cell.colSpan = 1 + columns.filter((column) => column.kind === "count").length;
      if (WORDS.has(kind)) cell.title = text;
    }
    if (why && placeOf("stars") < 0) add(line, "td", why, "reason");
  }

  function draw() {
    const words = part("input").value.toLowerCase().split(/\s+/);
    const chosen = part("select").value;
    const found = rows.filter((row) => (!chosen || row[group] === chosen) && words.every((word) => texts.get(row).includes(word)));
    part("tbody").replaceChildren();
    found.slice(0, shown).forEach(drawRow);
    part(".count").textContent = `Showing ${Math.min(shown, found.length).toLocaleString("en-US")} of ${found.length.toLocaleString("en-US")}`;
    part(".more").hidden = found.length <= shown;
  }

  function sortBy(header, place, isWords) {
    const was = header.getAttribute("aria-sort");
    const isAscending = was ? was === "descending" : isWords;
    section.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", isAscending ? "ascending" : "descending");
    const compare = isWords ? collator.compare : (one, other) => one - other;
    rows.sort(({ [place]: one }, { [place]: other }) =>
      one === null || other === null ? (one === null) - (other === null) : (isAscending ? 1 : -1) * compare(one, other));
    draw();
  }

  for (const [place, { title, kind }] of shownColumns.entries()) {
    const header = add(part("thead tr"), "th", "", WORDS.has(kind) ? "" : "figure");
    add(header, "button", title);
    header.addEventListener("click", () => sortBy(header, place, WORDS.has(kind)));
  }
  const groups = [...new Set(rows.map((row) => row[group]))].filter(Boolean).sort(collator.compare);
  part("select").hidden = groups.length < 2;
  part("select").add(new Option(`Every ${columns[group]?.title.toLowerCase() ?? "row"}`, ""));
  groups.forEach((name) => part("select").add(new Option(name, name)));
  part(".controls").addEventListener("input", () => { shown = PAGE; draw(); });
  part(".more").addEventListener("click", () => { shown *= 3; draw(); });
  draw();
}

document.querySelectorAll(".league").forEach(setUp);

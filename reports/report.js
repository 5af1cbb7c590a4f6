const groups = [...document.querySelectorAll("#findings .group")];
const search = document.getElementById("search");
const boxes = [...document.querySelectorAll("#findings .toolbar [type=checkbox]")];
const plain = (text) => text.toLowerCase().replaceAll("ё", "е");
const texts = new Map();
const textOf = (element) => texts.get(element) ?? texts.set(element, plain(element.firstElementChild.textContent)).get(element);

function filter() {
  const wanted = plain(search.value).split(/\s+/).filter(Boolean);
  const kinds = boxes.filter((box) => box.checked).map((box) => box.value);
  let shown = 0;
  for (const group of groups) {
    let count = 0;
    for (const finding of group.querySelectorAll(".finding")) {
      const hidden = !wanted.every((word) => textOf(finding).includes(word) || textOf(group).includes(word));
      if (finding.hidden !== hidden) finding.hidden = hidden;
      count += !hidden;
    }
    group.hidden = !count || !kinds.includes(group.dataset.kind);
    if (wanted.length && count <= 200) group.open = true;
    shown += group.hidden ? 0 : count;
  }
  document.getElementById("shown").textContent = shown;
}

let timer;
search?.addEventListener("input", () => { clearTimeout(timer); timer = setTimeout(filter, 150); });
boxes.forEach((box) => box.addEventListener("change", filter));

// A wide row opens at its marked cell.
function showMark(finding) {
  const cell = [...finding.querySelectorAll(":scope > .excerpt .fault")].at(-1);
  const box = cell?.closest(".excerpt");
  if (box) box.scrollLeft = cell.offsetLeft + cell.offsetWidth / 2 - box.clientWidth / 2;
}
addEventListener("toggle", (event) => [event.target, ...event.target.querySelectorAll(".finding[open]")].forEach(showMark), true);
document.querySelectorAll(".finding[open]").forEach(showMark);
addEventListener("click", (event) => {
  const group = document.getElementById(event.target.closest("#first a")?.getAttribute("href").slice(1));
  if (group) group.open = true;
});

// Paper cannot be clicked open, or scrolled.
const PAPER_WIDTH = 160 / 25.4 * 96; // pixels: A4 less its margins and a finding's indent, with some to spare
const LONGEST_ID = 24; // characters; a longer text may wrap
const LEADING_COLUMNS = 4; // of an excerpt: the row's number, and as a rule the sample, the borehole and the depth

function paperCopy(box) {
  const copy = box.cloneNode(true);
  copy.classList.add("paper");
  copy.firstElementChild.style.width = "min-content";
  for (const cell of copy.querySelectorAll("td")) cell.classList.toggle("long", cell.textContent.length > LONGEST_ID);
  box.after(copy);
  return copy;
}

// The columns of each part of a table that is cut to the paper's width. Every part repeats those that name a row.
function parts(table) {
  const widths = [...table.rows[0].cells].map((cell) => cell.getBoundingClientRect().width);
  const width = (columns) => columns.reduce((sum, at) => sum + widths[at], 0);
  let columns = [...widths.keys()];
  if (width(columns) <= PAPER_WIDTH) return [columns];
  const marked = new Set([...table.querySelectorAll(".fault, .source")].map((cell) => cell.cellIndex));
  if (marked.size && table.querySelector(".headers")) columns = columns.filter((at) => at < LEADING_COLUMNS || marked.has(at));
  const ids = columns.slice(0, Number(table.dataset.ids ?? 1));
  while (width(ids) > PAPER_WIDTH / 2) ids.pop();
  const found = [[...ids]];
  for (const at of columns.slice(ids.length)) {
    if (width([...found.at(-1), at]) > PAPER_WIDTH) found.push([...ids]);
    found.at(-1).push(at);
  }
  return found;
}

function withColumns(table, columns) {
  const part = table.cloneNode(true);
  part.style.width = "";
  for (const row of [...part.rows]) row.replaceChildren(...columns.map((at) => row.cells[at]));
  return part;
}

let opened = [], boxesOnScreen = [];
function leavePaper() {
  opened.forEach((each) => { each.open = false; });
  boxesOnScreen.forEach((each) => { each.classList.remove("screen"); each.nextElementSibling.remove(); });
  opened = boxesOnScreen = [];
}
// Assigned, not added: the page loads this script anew for each result.
window.onbeforeprint = () => {
  leavePaper();
  opened = [...document.querySelectorAll(".group:not([open]), [data-kind=error] :is(.finding, dd details):not([open])")];
  opened.forEach((each) => { each.open = true; });
  boxesOnScreen = [...document.querySelectorAll(".finding[open] > .excerpt, #tables .scroll")];
  const copies = boxesOnScreen.map(paperCopy);
  // All are measured before any is changed, so that the page is laid out once.
  const cuts = copies.map((copy) => parts(copy.firstElementChild));
  copies.forEach((copy, at) => copy.replaceChildren(...cuts[at].map((columns) => withColumns(copy.firstElementChild, columns))));
  boxesOnScreen.forEach((each) => each.classList.add("screen"));
};
window.onafterprint = leavePaper;

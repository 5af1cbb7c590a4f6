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

// Paper cannot be clicked open.
let opened = [];
addEventListener("beforeprint", () => {
  opened = [...document.querySelectorAll(".group:not([open]), [data-kind=error] .finding:not([open])")];
  opened.forEach((each) => { each.open = true; });
});
addEventListener("afterprint", () => opened.forEach((each) => { each.open = false; }));

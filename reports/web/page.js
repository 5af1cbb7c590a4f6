import { ask, byId, words } from "./asking.js";

// Sections

function showSection() {
  const links = [...document.querySelectorAll("header nav a")];
  const current = links.find((link) => link.hash === location.hash) ?? links[0];
  for (const link of links) {
    byId(link.hash.slice(1)).hidden = link !== current;
    link.ariaCurrent = link === current ? "page" : null;
  }
}
addEventListener("hashchange", showSection);
showSection();

// Checking

let upload, corrections, results = 0, busy = false;

function report(text, done, all) {
  const [bar, label] = byId("progress").children;
  if (all) bar.value = done / all; else bar.removeAttribute("value");
  label.textContent = text;
}

async function work(task) {
  if (busy) return;
  const setBusy = (state) => {
    busy = state;
    byId("progress").hidden = !state;
    byId("result").ariaBusy = state;
    document.querySelectorAll("#check button, #check [name=edition]").forEach((button) => { button.disabled = state; });
  };
  setBusy(true);
  byId("problem").hidden = true;
  try {
    await task();
  } catch (error) {
    Object.assign(byId("problem"), { textContent: error.message, hidden: false }).scrollIntoView({ block: "nearest" });
  } finally {
    setBusy(false);
  }
}

async function check(settings) {
  report(words.checking);
  const watch = setInterval(() => ask(`/uploads/${upload}/stage`).then((text) => report(text || words.checking), () => {}), 400);
  try {
    // The server escapes everything that came from the files.
    byId("result").innerHTML = await ask(`/uploads/${upload}/check`, "POST", JSON.stringify(settings));
    corrections = settings.map ?? {};
    byId("check").classList.add("done");
    // What was not read is settled in the form, not in the report below it.
    if (byId("doubts") || byId("unread")) document.querySelector("#first a[href$='input.unread']")?.setAttribute("href", "#needs");
    // A module runs once for each address, and the report's script must meet each new report.
    await import(`./report.js?${++results}`);
    byId("result").querySelector("h2").focus();
  } finally {
    clearInterval(watch);
  }
}

async function send(files, query = "") {
  for (const [index, [name, file]] of files.entries()) {
    report(`${words.sending} ${name}`, index, files.length);
    await ask(`/uploads/${upload}/file?name=${encodeURIComponent(name)}${query}`, "PUT", file);
  }
}

const start = (listing, query = "") => work(async () => {
  const files = await listing;
  byId("result").replaceChildren();
  upload = await ask(`/uploads${query}`, "POST");
  await send(files);
  await check({});
});

// A form that is filled in anew takes the place of the one that was added before.
const add = (files) => work(async () => {
  await send(files, "&replace");
  await check(chosen());
});

async function filesUnder(entry) {
  if (entry.isFile) return [[entry.fullPath, await new Promise((resolve, reject) => entry.file(resolve, reject))]];
  const reader = entry.createReader(), found = [];
  for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length;) {
    for (const each of batch) found.push(...await filesUnder(each));
  }
  return found;
}

byId("check").addEventListener("click", ({ target }) => byId(target.dataset.opens)?.click());
for (const [id, take] of Object.entries({ files: start, folder: start, added: add })) {
  byId(id).addEventListener("change", ({ target: input }) => {
    if (input.files.length) take([...input.files].map((file) => [file.webkitRelativePath || file.name, file]));
    input.value = "";
  });
}
byId("example").addEventListener("click", () => start([], "?example"));
addEventListener("dragover", (event) => { event.preventDefault(); byId("drop").classList.add("over"); });
addEventListener("dragleave", () => byId("drop").classList.remove("over"));
addEventListener("drop", (event) => {
  event.preventDefault();
  byId("drop").classList.remove("over");
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const lists = items.map((item) => (item.webkitGetAsEntry() ? filesUnder(item.webkitGetAsEntry()) : [[item.getAsFile().name, item.getAsFile()]]));
  if (!lists.length) return;
  location.hash = "#check";
  start(Promise.all(lists).then((each) => each.flat()));
});

function chosen() {
  const form = byId("settings"), map = new Map(Object.entries(corrections));
  for (const select of form.querySelectorAll("[data-header]")) {
    const first = select.querySelector("[selected]") ?? select.options[0];
    if (select.value !== first.value) map.set(select.dataset.header, select.value);
  }
  const aside = [...form.querySelectorAll(".aside:checked")].flatMap((box) => JSON.parse(box.value));
  const controls = [...form.elements].filter((each) => each.name);
  const { edition, sheet, ...facts } = Object.fromEntries(controls.map((each) => [each.name, each.value]));
  return { edition, sheet: sheet || null, map: Object.fromEntries(map), set: facts, aside };
}

const checkAgain = () => work(() => check(chosen()));

byId("result").addEventListener("submit", (event) => { event.preventDefault(); checkAgain(); });
byId("result").addEventListener("change", ({ target }) => {
  if (target.name === "edition") checkAgain();
  if (target.matches(".every")) target.closest("details").querySelectorAll(".area .aside").forEach((box) => { box.checked = target.checked; });
});

// Rules

function findRules() {
  const plain = (text) => text.toLowerCase().replaceAll("ё", "е");
  const wanted = plain(byId("rule-search").value).split(/\s+/).filter(Boolean), pack = byId("rule-pack").value;
  for (const rule of document.querySelectorAll("#rules .group")) {
    const text = plain(`${rule.firstElementChild.textContent} ${rule.dataset.rule}`);
    rule.hidden = (pack && rule.dataset.pack !== pack) || !wanted.every((word) => text.includes(word));
  }
}
byId("rule-search").addEventListener("input", findRules);
byId("rule-pack").addEventListener("input", findRules);

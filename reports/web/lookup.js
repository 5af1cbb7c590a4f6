import { ask, byId } from "./asking.js";

const form = byId("sample"), pasted = byId("pasted"), question = byId("question");
const shares = [...form.querySelectorAll(".share")];
let latest = 0, pause;

async function answer() {
  const { edition, ...values } = Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim()));
  if (pasted.value.trim()) {
    const columns = [...question.querySelectorAll("select")].map((select) => select.value);
    return JSON.parse(await ask("/classify/rows", "POST", JSON.stringify({ edition, rows: pasted.value, columns })));
  }
  const fractions = shares.filter((share) => share.value.trim()).map((share) => [share.previousElementSibling.value, share.value]);
  const isEmpty = !fractions.length && !Object.keys(values).length;
  return { question: "", answer: isEmpty ? "" : await ask("/classify", "POST", JSON.stringify({ edition, fractions, ...values })) };
}

async function name() {
  const turn = ++latest;
  byId("typed").hidden = Boolean(pasted.value.trim());
  const reply = await answer().catch((error) => error);
  if (turn !== latest) return;
  if (reply instanceof Error) {
    byId("named").replaceChildren(Object.assign(document.createElement("p"), { className: "problem", textContent: reply.message }));
    return;
  }
  // The server escapes everything that came from the user. A question that is being answered is left in place.
  if (!question.contains(document.activeElement)) question.innerHTML = reply.question;
  byId("named").innerHTML = reply.answer;
}

function nameSoon() {
  latest++;
  clearTimeout(pause);
  pause = setTimeout(name, 250);
}
form.addEventListener("input", nameSoon);
form.addEventListener("reset", nameSoon);
form.addEventListener("submit", (event) => event.preventDefault());
// Other rows may have other columns, so what was said of the last ones no longer holds.
pasted.addEventListener("paste", () => question.replaceChildren());

// Several cells never fit one box: a row of shares runs on from the fraction where it is put, and all else is rows.
byId("typed").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const cells = text.split("\t"), start = shares.indexOf(event.target);
  if (start >= 0 && !text.includes("\n") && start + cells.length <= shares.length) {
    cells.forEach((cell, index) => { shares[start + index].value = cell; });
  } else {
    pasted.value = text;
  }
  nameSoon();
});

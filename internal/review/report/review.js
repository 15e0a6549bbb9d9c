"use strict";
// A pair is its two vertex numbers with a space between, and an answer is "yes" or "no".
// Text from the input enters the page only through textContent.
const data = JSON.parse(document.getElementById("data").textContent);
const cards = [...document.querySelectorAll("article")];
const questions = [...document.querySelectorAll("#questions article")];
const [tally, conflict, filter] = ["tally", "conflict", "filter"].map((id) => document.getElementById(id));

// marks overrides the earlier decisions; the empty answer withdraws one.
const marks = new Map(recall());
const answerTo = (pair) => marks.get(pair) ?? data.earlier[pair] ?? "";
const decisions = () =>
  [...new Set([...Object.keys(data.earlier), ...marks.keys()])]
    .filter(answerTo)
    .map((pair) => ({ pair, ends: pair.split(" "), answer: answerTo(pair) }));
let current = null;
let unstored = false;

function recall() {
  try {
    const shown = new Set(cards.map((card) => card.dataset.pair));
    return JSON.parse(localStorage.getItem(data.key) ?? "[]").filter(([pair]) => shown.has(pair));
  } catch {
    return [];
  }
}

function mark(card, answer) {
  marks.set(card.dataset.pair, answer);
  try {
    localStorage.setItem(data.key, JSON.stringify([...marks]));
  } catch {
    unstored = true;
  }
  render();
}

// findConflict returns the pairs of answers that no clustering obeys, and why.
function findConflict(all) {
  const partners = new Map();
  for (const { pair, ends } of all.filter((d) => d.answer === "yes")) {
    for (const [from, to] of [ends, [ends[1], ends[0]]]) {
      if (!partners.has(from)) partners.set(from, []);
      partners.get(from).push({ pair, to });
    }
  }
  // Each set of records marked the same becomes a tree, so that a chain is two ways up.
  const tree = new Map();
  for (const root of partners.keys()) {
    if (tree.has(root)) continue;
    tree.set(root, { root });
    const queue = [root];
    for (const from of queue) {
      for (const { pair, to } of partners.get(from)) {
        if (tree.has(to)) continue;
        tree.set(to, { root, pair, parent: from });
        queue.push(to);
      }
    }
  }
  const chain = (...ends) => {
    const pairs = new Set();
    for (const end of ends) {
      for (let node = tree.get(end); node.pair; node = tree.get(node.parent)) {
        if (!pairs.delete(node.pair)) pairs.add(node.pair);
      }
    }
    return pairs;
  };
  for (const { pair, ends: [u, v], answer } of all) {
    if (answer === "no" && tree.has(u) && tree.get(u).root === tree.get(v)?.root) {
      return { ends: [u, v], pairs: chain(u, v).add(pair), why: "are marked different" };
    }
  }
  const holders = new Map();
  for (const [v, { root }] of tree) {
    const seat = `${root} ${data.records[v].source}`;
    if (data.records[v].source >= 0 && holders.has(seat)) {
      return { ends: [holders.get(seat), v], pairs: chain(holders.get(seat), v), why: "come from one source" };
    }
    holders.set(seat, v);
  }
  return null;
}

function render() {
  const all = decisions();
  const found = findConflict(all);
  let changes = 0;
  for (const card of cards) {
    const { pair, now } = card.dataset;
    const answer = answerTo(pair);
    if (answer === (now === "joined" ? "no" : "yes")) changes++;
    card.dataset.answer = answer;
    card.classList.toggle("conflict", found?.pairs.has(pair) ?? false);
    for (const button of card.querySelectorAll("button")) {
      button.setAttribute("aria-pressed", button.value === answer);
    }
  }
  const answered = questions.filter((card) => card.dataset.answer).length;
  tally.textContent = `${answered} of ${questions.length} answered` + (changes ? `, ${changes} against the result` : "");
  document.getElementById("save").disabled = all.length === 0 && Object.keys(data.earlier).length === 0;
  conflict.hidden = !found;
  if (found) {
    const [u, v] = found.ends.map((end) => data.records[end].name);
    conflict.textContent = `${u} and ${v} ${found.why}, but other marks make them the same. Change one of the outlined pairs, or corrclust will refuse the file.`;
  }
}

function download(name, text) {
  // The mark tells spreadsheets, and corrclust under any --encoding, that this is UTF-8.
  const byteOrderMark = /[^\0-\x7f]/.test(text) ? "\ufeff" : "";
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([byteOrderMark, text], { type: "text/csv" }));
  link.download = name;
  link.click();
}

function select(card) {
  current?.classList.remove("current");
  current = card;
  card.classList.add("current");
}

function step(by) {
  const shown = cards.filter((card) => !card.hidden && !card.closest("details:not([open])"));
  const next = shown.includes(current) ? shown[shown.indexOf(current) + by] : shown.find((card) => questions.includes(card));
  if (!next) return;
  select(next);
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: "center" });
}

for (const card of cards) {
  card.addEventListener("focusin", () => select(card));
  for (const button of card.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      select(card);
      mark(card, card.dataset.answer === button.value ? "" : button.value);
    });
  }
}

document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const answer = { s: "yes", d: "no", u: "" }[key];
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (key === "j" || key === "k") {
    step(key === "j" ? 1 : -1);
  } else if (answer === undefined || event.repeat) {
    return;
  } else if (!current || current.hidden) {
    step(1); // nobody should answer for a pair that they have not seen
  } else {
    mark(current, answer);
    if (answer) step(1);
  }
  event.preventDefault();
});

filter.addEventListener("change", () => {
  for (const card of questions) {
    const { now, answer, overruled } = card.dataset;
    card.hidden = !["", now, answer ? "" : "open", overruled === undefined ? "" : "overruled"].includes(filter.value);
  }
});

document.getElementById("save").addEventListener("click", () => {
  const rows = decisions().map(({ ends, answer }) => [...ends.map((end) => data.records[end].cell), answer].join(",") + "\n");
  download("decisions.csv", "id_l,id_r,decision\n" + rows.join(""));
  unstored = false;
});

document.getElementById("export")?.addEventListener("click", () => download("overruled.csv", data.overruled));

addEventListener("beforeunload", (event) => {
  if (unstored) event.preventDefault();
});

document.body.classList.add("scripted");
render();

// Shows one frame of one simulation at a time. The frames are in the page already.
"use strict";

const STAY = 1300; // Milliseconds.

const sections = [...document.querySelectorAll("section")];
/** @type {any[]} */
const [controls, back, play, forward, scrub, choice] = ["controls", "back", "play", "forward", "scrub", "choice"].map(
  (id) => document.getElementById(id),
);

/** @type {(pair: string) => any} */
const numbersOf = (pair) => pair.split(":").map(Number);

// For each branch of the graph: the simulations that take it, each with the first frame that it has there.
const branches = new Map(
  [...document.querySelectorAll("[data-entered]")].map((branch) => [
    branch,
    new Map(branch.getAttribute("data-entered").split(" ").map(numbersOf)),
  ]),
);

let section = sections[0];
let figures = [];
let now = 0;
let timer = null;

// The last frame of a loop shows the stage that it returns to, so the one after that stage comes next.
function following() {
  if (now < figures.length - 1) return now + 1;
  return "loopTo" in section.dataset ? Number(section.dataset.loopTo) + 1 : null;
}

function markRoute() {
  const index = sections.indexOf(section);
  const entered = (branch) => branches.get(branch).get(index);
  const passed = [...branches.keys()].filter((branch) => entered(branch) <= now);
  const latest = Math.max(...passed.map(entered));
  for (const branch of branches.keys()) {
    branch.setAttribute("aria-pressed", String(entered(branch) !== undefined));
    branch.classList.toggle("now", entered(branch) === latest);
  }
}

// Of the simulations that take the branch, plays the one that shares most branches with the present one.
function take(branch) {
  const route = [...branches.values()].filter((takers) => takers.has(sections.indexOf(section)));
  const shared = (index) => route.filter((takers) => takers.has(index)).length;
  const [[index, first]] = [...branches.get(branch)].sort(([a], [b]) => shared(b) - shared(a));
  now = Math.max(0, first - 1);
  choose(index);
  section.scrollIntoView({ block: "nearest" });
  if (figures.length > 1) toggle(first > 0); // A first stage is worth a look before the first step.
}

function show(number) {
  if (number === null || number < 0) return;
  if (number !== now) glide(figures[now], figures[number]);
  now = number;
  for (const [index, figure] of figures.entries()) figure.hidden = index !== now;
  scrub.value = now;
  scrub.setAttribute("aria-valuetext", figures[now].querySelector("h2").textContent);
  back.setAttribute("aria-disabled", now === 0);
  forward.setAttribute("aria-disabled", following() === null);
  markColumn(section, now);
  markRoute();
}

function pause() {
  clearInterval(timer);
  timer = null;
  play.textContent = "Play";
}

function go(number) {
  pause();
  show(number);
}

function toggle(atOnce = true) {
  if (timer !== null) return pause();
  const step = () => {
    show(following() ?? 0);
    if (following() === null) pause();
  };
  timer = setInterval(step, STAY);
  play.textContent = "Pause";
  if (atOnce) step();
}

// The stage stays as it is, so that simulations can be compared.
function choose(index) {
  if (!sections[index]) return;
  settle();
  section = sections[index];
  for (const other of sections) other.hidden = other !== section;
  if (choice) choice.selectedIndex = index;
  figures = [...section.querySelectorAll("figure")];
  section.querySelector(".screen").after(controls);
  scrub.max = figures.length - 1;
  now = Math.min(now, figures.length - 1);
  go(now);
}

const KEYS = {
  ArrowLeft: () => go(now - 1),
  ArrowRight: () => go(following()),
  PageUp: () => go(now - 1), // A lecturer's clicker sends these two.
  PageDown: () => go(following()),
  Home: () => go(0),
  End: () => go(figures.length - 1),
  " ": toggle,
  "[": () => choose(sections.indexOf(section) - 1),
  "]": () => choose(sections.indexOf(section) + 1),
};

document.addEventListener("keydown", (event) => {
  const target = /** @type {Element} */ (event.target);
  const shortcut = event.metaKey || ((event.altKey || event.ctrlKey) && !"[]".includes(event.key)); // AltGr.
  if (!shortcut && branches.has(target) && ["Enter", " "].includes(event.key)) {
    event.preventDefault();
    return take(target);
  }
  const native = event.key === " " && target.matches("button, select");
  if (shortcut || native || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key]();
});
document.addEventListener("click", (event) => {
  const column = columnAt(event);
  if (column !== null) go(column);
  const branch = /** @type {Element} */ (event.target).closest("[data-entered]");
  if (branch) take(branch);
});
back.addEventListener("click", KEYS.ArrowLeft);
forward.addEventListener("click", KEYS.ArrowRight);
play.addEventListener("click", () => toggle());
scrub.addEventListener("input", () => go(Number(scrub.value)));
choice?.addEventListener("change", () => choose(choice.selectedIndex));
choose(0);

// Builds and updates elements. A string always becomes text; only `drawn` takes markup.

/** @type {(id: string) => any} */
export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

// Returns an element. An attribute whose value is a function is the listener for that event.
export function element(name, attributes = {}, ...children) {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(key, value);
    else if (value !== null && value !== undefined) made.setAttribute(key, value);
  }
  made.append(...present(children));
  return made;
}

export const button = (label, click, attributes = {}) =>
  element("button", { type: "button", click, ...attributes }, label);

export const paragraph = (...children) => element("p", {}, children);

// Returns the elements of a part that the server has drawn.
export function drawn({ html }) {
  const template = document.createElement("template");
  template.innerHTML = html;
  return [...template.content.children];
}

export const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}${/[.?\n]/.test(text) ? "" : "."}`;

export const tag = (kind, text) => element("span", { class: `tag ${kind}` }, text);

// Marks each part of the page that can be scrolled further down. The style sheet then shows that there is more.
export function markOverflow() {
  for (const part of document.querySelectorAll(".scrolls, .timeline, figcaption, #answer, [role=tabpanel]")) {
    part.classList.toggle("has-more", part.scrollHeight - part.scrollTop - part.clientHeight > 4);
  }
}

const inputsOf = new WeakMap();

// Fills the container with what `build` returns, unless the inputs are the same as last time. If the focus was within,
// it goes to the element with the same `data-focus`, or else to the container.
export function fill(container, inputs, build) {
  const last = inputsOf.get(container);
  if (last?.length === inputs.length && last.every((input, index) => input === inputs[index])) return false;
  inputsOf.set(container, inputs);
  const focused = container.contains(document.activeElement) ? document.activeElement : null;
  const name = focused?.getAttribute("data-focus") ?? container.dataset.lastFocus;
  container.replaceChildren(...present([build()]));
  const twin = [...container.querySelectorAll("[data-focus]")].find((each) => each.dataset.focus === name);
  if (focused && name) container.dataset.lastFocus = name;
  if (focused) focus(twin ?? container);
  return true;
}

// Focuses an element. In a group with `data-arrows`, it becomes the one that Tab reaches.
export function focus(target) {
  const group = target.closest("[data-arrows]");
  for (const other of group?.querySelectorAll("button") ?? []) other.tabIndex = other === target ? 0 : -1;
  target.focus();
}

// Moves the focus within such a group for an arrow key, and returns whether the key was one.
export function moveWithinGroup({ key, target }) {
  const group = target.closest("[data-arrows]");
  if (!group) return false;
  const members = [...group.querySelectorAll("button")];
  const across = { ArrowLeft: -1, ArrowRight: 1 }[key];
  const down = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" }[key];
  if (across) focus(members.at((members.indexOf(target) + across) % members.length));
  if (down) group[down]?.querySelector("button[tabindex='0']")?.focus();
  return Boolean(across || down);
}

// Passes from one frame of a simulation to another. The saved page and the live one share this.
// biome-ignore-all lint/correctness/noUnusedVariables: The other scripts of each page call these functions.
"use strict";

const GLIDE = 650; // Milliseconds.
const PLACES = ["x", "y", "width", "height", "cx", "cy", "x1", "y1", "x2", "y2"];

let settle = () => {}; // Ends the glide that is under way.

const keyed = (frame) =>
  new Map(
    [...frame.querySelectorAll("[data-key]")].map((element) => [
      `${element.closest("[data-array]")?.dataset.array} ${element.dataset.key}`,
      element,
    ]),
  );

// Starts each shape of the new frame where its namesake is at this instant, and moves it to its true place.
function glide(from, to) {
  const origins = keyed(from);
  const pairs = [...keyed(to)].filter(([key]) => origins.has(key)).map(([key, element]) => [origins.get(key), element]);
  const moves = pairs.flatMap(([origin, element]) =>
    PLACES.filter((name) => element.hasAttribute(name)).map((name) => ({
      element,
      name,
      start: Number(origin.getAttribute(name)),
      end: element.getAttribute(name),
    })),
  );
  settle();
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const trails = to.querySelectorAll(".trail");
  const began = performance.now();
  let request;
  const advance = () => {
    const time = (performance.now() - began) / GLIDE;
    if (time >= 1) return settle();
    const share = time * time * (3 - 2 * time);
    for (const { element, name, start, end } of moves) element.setAttribute(name, start + (end - start) * share);
    for (const trail of trails) trail.setAttribute("opacity", share ** 4);
    request = requestAnimationFrame(advance);
  };
  settle = () => {
    cancelAnimationFrame(request);
    for (const { element, name, end } of moves) element.setAttribute(name, end);
    for (const trail of trails) trail.removeAttribute("opacity");
    settle = () => {};
  };
  advance();
}

// Returns the number of the timeline's column that a click is on, or null. One cell may span several columns.
function columnAt({ target, clientX }) {
  const cell = target.closest("[data-first]");
  if (!cell) return null;
  const [first, last] = [Number(cell.dataset.first), Number(cell.dataset.last)];
  const heads = [...cell.closest("table").querySelectorAll("th[scope=col]")].slice(first + 1, last + 1);
  return first + heads.filter((head) => head.getBoundingClientRect().left <= clientX).length;
}

// Marks the column of a frame in the timeline within `section`, and scrolls it into view.
function markColumn(section, now) {
  for (const cell of section.querySelectorAll("[data-first]")) {
    cell.classList.toggle("now", Number(cell.dataset.first) <= now && now <= Number(cell.dataset.last));
  }
  const column = section.querySelector("th.now");
  if (!column) return;
  const timeline = column.closest(".timeline");
  const heads = timeline.querySelector("th").offsetWidth;
  timeline.style.setProperty("--heads", `${heads + 4}px`);
  timeline.scrollLeft = column.offsetLeft - (heads + timeline.clientWidth - column.offsetWidth) / 2;
}

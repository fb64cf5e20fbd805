// Lists the steps that can follow the present stage, and builds one change by change.
// Each function gets the `view` of explorer.js, whose `beginning` is the run up to the present stage.

import { button, byId, drawn, element, fill, paragraph, plural, tag } from "./dom.js";
import { whyNot } from "./inquiries.js";
import { context, Query, without } from "./requests.js";
import { isSame } from "./runs.js";

const FIRST_LISTED = 30;
const MOST_LISTED = 1920;
const MOST_ROWS = 100;

const listings = new Query("steps", "Listing the steps");
const matches = new Query("steps", "Completing the step");
const ownSteps = new Query("step", "Describing a step");
const nearerSteps = new Query("step", "Describing a step");
const ways = new Query("finish", "Looking for a step towards the goal");
const choices = new Query("choices", "Finding the choices");
// Its process keeps the state graph, which would be lost if a question were cancelled.
const distances = new Query("distances", "Finding the distances", Infinity);

let place = null; // The place to which `most` and `chosen` belong.
let most = FIRST_LISTED;
let chosen = new Map(); // For the key of an entry: the `name` of its value, and the `words` for that choice.
let canChange = new Set(); // The keys of the entries that can change before any choice.

// Returns the reply that lists the stages which can follow these.
export function stepsAfter(stages) {
  if (place !== context.place) [place, most, chosen] = [context.place, FIRST_LISTED, new Map()];
  return listings.get({ stages, most });
}

// Returns the distances to the goal of the present stage, the built step, the run's own step and those listed, as far as
// known. If a question has failed or was cancelled, the rest are unknown, and `retry` asks it again.
export function distancesOf(view, built) {
  const { beginning, listing, hasGoal } = view;
  const known = { here: undefined, built: undefined, own: undefined, listed: [], retry: null };
  const isShown = listing && !byId("picture").classList.contains("stale"); // The steps and the picture come first.
  if (!hasGoal || !beginning || !isShown) return known;
  const ask = (stages, candidates) => {
    const reply = known.retry ? known : distances.get({ stages, candidates });
    known.retry = reply?.retry;
    return reply && (reply.answer?.distances ?? candidates.map(() => null));
  };
  if (beginning.length) {
    known.here = ask(beginning.slice(0, -1), beginning.slice(-1))?.[0];
    if (known.here === undefined) return known;
  }
  for (const [name, stage] of Object.entries({ built: built?.stage, own: unlistedOwnStage(view) })) {
    known[name] = stage ? ask(beginning, [stage])?.[0] : undefined;
    if (stage && known[name] === undefined) return known;
  }
  const candidates = listing.answer?.steps.map((step) => step.stage) ?? [];
  while (known.listed.length < candidates.length) {
    const more =
      known.here === "never" ? candidates.map(() => "never") : ask(beginning, candidates.slice(known.listed.length));
    if (!more) break;
    known.listed.push(...more);
  }
  return known;
}

const isLeftOut = ({ listing }, stage) =>
  listing?.answer?.hasMore && !listing.answer.steps.some((step) => isSame(step.stage, stage));

// Returns the next stage of the run, if it is valid and the list is cut off before it.
function unlistedOwnStage(view) {
  const stage = view.stages[view.now + 1];
  return view.now + 1 < view.valid && isLeftOut(view, stage) ? stage : null;
}

// Returns the run's own step and one on a shortest way to the goal, each with its distance, where the list lacks them.
function unlistedSteps(view, known) {
  const { beginning, listing, hasGoal } = view;
  const own = unlistedOwnStage(view);
  const found = own ? [{ step: ownSteps.get({ stages: [...beginning, own] })?.answer, distance: known.own }] : [];
  const hasWay = known.here === null || known.here > 0;
  const isOwnNoNearer = !own || (known.own !== undefined && !isNearer(known.own, known.here));
  if (hasGoal && listing?.answer?.hasMore && hasWay && isOwnNoNearer && !known.retry) {
    const way = ways.get({ stages: beginning })?.answer?.run?.stages;
    const stage = way?.[beginning.length];
    if (stage && isLeftOut(view, stage) && !isSame(stage, own)) {
      const step = nearerSteps.get({ stages: [...beginning, stage] })?.answer;
      found.push({ step, distance: way.length - 1 - beginning.length });
    }
  }
  return found.filter(({ step }) => step);
}

const isNearer = (distance, here) => typeof distance === "number" && (distance === 0 || distance < here);

const DISTANCES = {
  undefined: "…",
  null: "distance unknown",
  never: "no way to the goal",
  loop: "to the goal in a loop",
};

function label(sign, distance, here) {
  const met = sign.dataset.goalsMet;
  const atTheGoal = met ? `at the goal: ${met}` : "at the goal";
  sign.textContent = distance === 0 ? atTheGoal : (DISTANCES[distance] ?? `${distance} to the goal`);
  sign.classList.toggle("nearer", isNearer(distance, here));
  sign.classList.toggle("never", distance === "never");
}

function stepButton(step, view, mark, name) {
  const isTaken = isSame(step.stage, view.stages[view.now + 1]);
  const tags = element(
    "span",
    { class: "tags" },
    view.hasGoal && element("span", { class: "tag distance", "data-goals-met": step.goalsMet.join(", ") }),
    isTaken && tag("", "in this run"),
  );
  const preview = () => view.preview(step.stage);
  const attributes = { class: "step", "data-focus": name, focus: preview, pointerenter: preview };
  // The second click of a double click would land on a step of the next stage.
  const take = ({ detail }) => detail < 2 && view.take(step.stage);
  return button([element("kbd", {}, mark), drawn(step), tags], take, attributes);
}

export function showSteps(view, known) {
  const { beginning, listing } = view;
  const unlisted = unlistedSteps(view, known);
  const inputs = [listing, view.stages[view.now + 1], view.hasGoal, beginning === null];
  const isNew = fill(byId("steps"), [...inputs, ...unlisted.map(({ step }) => step)], () => {
    if (beginning === null) return paragraph("This stage is not valid, so no step can follow. Go back to one that is.");
    if (!listing?.answer) return without(listing);
    const { steps, hasMore, isCertain } = listing.answer;
    const noun = beginning.length ? "step" : "first stage";
    const doubt =
      !isCertain && paragraph("Some are left out, since it is not known whether a run can go on from them.");
    if (!steps.length) {
      const none = beginning.length ? `No step can follow stage ${view.now}.` : "There is no first stage.";
      const why = () => whyNot(`Why is there no ${noun}?`, { stages: beginning });
      return [paragraph(none), doubt, button("Why not?", why, { "data-focus": "0" })];
    }
    const count = `${hasMore ? "More than " : ""}${plural(steps.length, noun)}`;
    const order = hasMore && beginning.length ? " The numbered ones have the fewest changes." : "";
    const listMore = () => {
      most *= 2;
      context.changed();
    };
    return [
      paragraph(beginning.length ? `${count} can follow stage ${view.now}.${order}` : `${count} to choose from.`),
      unlisted.map(({ step }, index) => stepButton(step, view, "", `unlisted ${index}`)),
      steps.map((step, index) => stepButton(step, view, index + 1, index)),
      doubt,
      element(
        "div",
        { class: "row" },
        hasMore && most < MOST_LISTED && button("List more", listMore, { "data-focus": steps.length }),
        button(hasMore ? "Build any other" : "One is missing? Ask why not", () => byId("build-tab").click()),
      ),
    ];
  });
  if (isNew && most === FIRST_LISTED && !byId("steps").contains(document.activeElement)) byId("steps").scrollTop = 0;
  const here = known.here ?? (beginning?.length ? undefined : Math.min(...known.listed.filter(Number.isInteger)) + 1);
  const all = [...unlisted.map(({ distance }) => distance), ...known.listed];
  for (const [index, sign] of byId("steps").querySelectorAll(".distance").entries()) label(sign, all[index], here);
}

const namesOf = (values) => Object.fromEntries([...values].map(([key, { name }]) => [key, name]));

const wordsOf = (values) => [...values.values()].map(({ words }) => words).join(", with ");

const after = (stages) => (stages.length ? `after stage ${stages.length - 1}` : "at stage 0");

// Returns the reply with the step that has the chosen values and the fewest other changes, if there is any choice.
export const builtStep = ({ beginning }) =>
  beginning && chosen.size && !byId("build-panel").hidden
    ? matches.get({ stages: beginning, chosen: namesOf(chosen), most: 1 })
    : null;

export function showBuilder(view, built, known) {
  if (byId("build-panel").hidden) return;
  const stages = view.beginning;
  const reply = stages && choices.get({ stages, chosen: namesOf(chosen) });
  const filter = byId("filter").value.trim().toLowerCase();
  // While the next choices are awaited, the old ones stay, faded, and cannot be chosen.
  byId("choices").classList.toggle("stale", reply === undefined);
  if (reply !== undefined || !byId("choices").firstChild) {
    fill(byId("choices"), [reply, filter], () => {
      if (stages === null) return paragraph("This stage is not valid. Go back to one that is.");
      return reply?.answer ? rows(reply.answer.entries, stages, filter) : without(reply);
    });
  }
  fill(byId("built"), [built, view.stages[view.now + 1]], () => {
    if (built === null) return null;
    const [step] = built?.answer?.steps ?? [];
    const clear = () => {
      chosen = new Map();
      byId("build-tab").focus();
      context.changed();
    };
    const ask = () => whyNot(`Does ${wordsOf(chosen)} lead to the goal?`, { stages, chosen: namesOf(chosen) });
    return [
      step
        ? stepButton(step, view, "Take", "take")
        : built?.answer
          ? paragraph("No step has these values.")
          : without(built),
      element(
        "div",
        { class: "row" },
        button("Clear the choices", clear),
        button("Why is there no way?", ask, { id: "no-way", hidden: "" }),
      ),
    ];
  });
  for (const sign of byId("built").querySelectorAll(".distance")) label(sign, known.built, known.here);
  byId("no-way")?.toggleAttribute("hidden", known.built !== "never");
}

// Returns a row for each entry. Those that are bound to stay as they are come last.
function rows(entries, stages, filter) {
  const isOpen = ({ key, values }) => chosen.has(key) || values.some((value) => value.isLeft && !value.isPresent);
  if (!chosen.size) canChange = new Set(entries.filter(isOpen).map(({ key }) => key)); // So that a choice moves no row.
  const named = entries.filter(({ subject }) => subject.toLowerCase().includes(filter));
  const ordered = [true, false].flatMap((open) => named.filter(({ key }) => canChange.has(key) === open));
  byId("filter").hidden = entries.length <= 20 && !filter;
  const rest = ordered.length - MOST_ROWS;
  return [
    ordered.slice(0, MOST_ROWS).map((entry) => row(entry, stages)),
    rest > 0 && paragraph(`And ${rest} more. Type a name above to find them.`),
  ];
}

function row({ key, subject, colour, values }, stages) {
  const isChosen = (value) => chosen.get(key)?.name === value.name;
  const first = values.find(isChosen) ?? values.find((value) => value.isPresent) ?? values[0];
  const pick = (value) => {
    if (byId("choices").classList.contains("stale")) return;
    const wanted = new Map(chosen).set(key, { name: value.name, words: `${subject}: ${value.word}` });
    if (isChosen(value)) chosen.delete(key);
    else if (value.isLeft) chosen = wanted;
    else whyNot(`Why not ${wordsOf(wanted)}, ${after(stages)}?`, { stages, chosen: namesOf(wanted) });
    context.changed();
  };
  const chip = (value) =>
    button(value.word, () => pick(value), {
      class: [value.isLeft ? "left" : "refused", value.isPresent ? "present" : ""].join(" "),
      "aria-pressed": isChosen(value),
      "aria-description": [value.isPresent && "the present value", !value.isLeft && "not possible; asks why not"]
        .filter(Boolean)
        .join(", "),
      "data-focus": `${key} ${value.name}`,
      tabindex: value === first ? 0 : -1,
    });
  const attributes = { class: "entry", role: "group", "aria-label": subject, "data-arrows": "" };
  return element("div", attributes, element("span", { class: colour }, subject), element("div", {}, values.map(chip)));
}

byId("filter").addEventListener("input", () => context.changed());

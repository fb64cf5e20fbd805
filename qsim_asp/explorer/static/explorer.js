// Puts the page together. `update` derives all that is shown from the runs and from the server's replies so far.
// It is called again after every key, click and reply, and asks for whatever is still missing.

import {
  button,
  byId,
  element,
  fill,
  focus,
  markOverflow,
  moveWithinGroup,
  paragraph,
  plural,
  sentence,
  tag,
} from "./dom.js";
import { dismiss, leavesThisPlace, showInquiries, tell, whyAllowed, whyNot } from "./inquiries.js";
import { showPicture, showRun } from "./player.js";
import { context, isWorking, Lane, NO_SERVER, Query, without } from "./requests.js";
import {
  arriveAt,
  canTakeBack,
  current,
  moments,
  nameOf,
  open,
  recall,
  remember,
  state,
  takeBack,
  validIn,
} from "./runs.js";
import { builtStep, distancesOf, showBuilder, showSteps, stepsAfter } from "./steps.js";

const POLL = 400; // Milliseconds.
const STAY = 1300;

const outlines = new Query("outline", "Reading the scenario");
const validities = new Query("validity", "Checking the run");
const descriptions = new Query("run", "Describing the run");
const randomSteps = new Lane();
const finishes = new Lane();
const saves = new Lane();

let fileError = "";
let isConnected = true;
let hasOtherFirstStages = true; // Until the server has said that there is just one.
let previewed = null; // The first stage that the picture shows while one is being chosen.
let timer = null; // While the run is played.
let view = null;
let arrivals = 0; // How often a shortest way has been opened.
let pending = []; // The actions of keys that were pressed before the next steps were known.

// Returns what there is to show. `run` is the part of the present run that can be read, and `stages` has its moments.
// `beginning` is null at a stage that is not valid. All are undefined while that is being checked.
function survey() {
  const whole = current();
  const outline = outlines.get({});
  const length = moments(whole).length;
  const isKnown = !length || validIn.get(whole) === context.edition;
  const validity = isKnown ? null : validities.get({ stages: moments(whole) });
  const common = { outline, validity, length, hasGoal: outline?.answer?.hasGoal, take, preview };
  context.place = null;
  if (!isKnown && !validity?.answer) return { ...common, stages: [], now: state.now, listing: validity };
  const { readable, valid } = validity?.answer ?? { readable: length, valid: length };
  const stages = moments(whole).slice(0, readable);
  const run = readable === length ? { stages: whole.stages, loopTo: whole.loopTo } : { stages, loopTo: null };
  const now = Math.min(state.now, readable - 1);
  const beginning = now < valid ? stages.slice(0, now + 1) : null;
  context.place = JSON.stringify([context.edition, beginning]);
  const listing = beginning && stepsAfter(beginning);
  return { ...common, run, stages, now, valid, beginning, listing, described: readable ? descriptions.get(run) : null };
}

function update() {
  view = survey();
  const firstStages = view.now < 0 && view.listing?.answer?.steps;
  if (firstStages?.length && !view.length) {
    hasOtherFirstStages = firstStages.length > 1;
    return take(firstStages[0].stage); // So that there is a picture from the start.
  }
  if (view.now >= 0) showPicture(view.run && view.stages, view.now);
  else
    showPicture(
      firstStages ? [firstStages.find(({ stage }) => stage === previewed)?.stage ?? firstStages[0]?.stage] : [],
      0,
    );
  showRun(view);
  const built = builtStep(view);
  const known = distancesOf(view, built?.answer?.steps[0]);
  showSteps(view, known);
  showBuilder(view, built, known);
  showInquiries(view.outline);
  showHeader();
  showNotices();
  showStanding(known);
  showControls();
  remember();
  markOverflow();
  if (pending.length && !isAwaitingSteps()) {
    pending.shift()();
    return update();
  }
  document.body.ariaBusy = String(isWorking());
}

function showHeader() {
  if (view.outline?.answer) {
    const { name, description, parameters, goal, example } = view.outline.answer;
    byId("goal").hidden = !goal.length;
    byId("goal").title = byId("goal").textContent = `Goal: ${goal.join("; ")}`;
    byId("formula").placeholder = `See where a formula is true, as in: ${example}`;
    byId("wish").placeholder = `Or a formula, as in: next ${example}`;
    byId("claim").placeholder = `Or a formula, as in: always ${example}`;
    document.title = byId("name").textContent = name;
    const settings = parameters.map(([parameter, value]) => `${parameter} = ${value}`);
    byId("description").textContent = [description, ...settings].filter(Boolean).join(" · ");
  }
  const steps = (run) => plural(moments(run).length - 1, "step") + (run.loopTo === null ? "" : ", in a loop");
  const options = () => state.runs.map((run) => element("option", {}, `${nameOf(run)}: ${steps(run)}`));
  fill(byId("runs"), [...state.runs], options);
  byId("runs").selectedIndex = state.index;
  byId("runs").hidden = state.runs.length < 2 && !current().name;
}

function showNotices() {
  const { outline, validity, described, length, valid } = view;
  const notice = (kind, ...content) => element("div", { class: `notice ${kind}` }, content);
  const loopFault = view.run?.loopTo !== null && valid === length && described?.answer?.violationWithoutGoal;
  const isEdited = context.edition > 1 && validity?.answer && valid === length && !loopFault && !fileError;
  fill(byId("notices"), [isConnected, fileError, outline, validity, loopFault, isEdited], () => [
    !isConnected && notice("bad", paragraph(NO_SERVER)),
    fileError &&
      notice(
        "bad",
        paragraph(
          "The scenario has an error. Your runs are kept, and the page goes on with the last version that had none.",
        ),
        element("pre", { class: "error" }, fileError),
      ),
    outline?.error && notice("bad", without(outline)),
    validity?.answer && valid < length && notice("doubt", invalidity(validity.answer, length)),
    loopFault && notice("doubt", paragraph(`Each step is possible, but the loop is not: at ${loopFault}.`)),
    isEdited && notice("good", paragraph("The scenario has been edited, and the whole run is valid in it.")),
  ]);
}

function invalidity({ readable, valid, fault }, length) {
  const extent = valid
    ? `The run is valid up to stage ${valid - 1}, of ${length - 1}.`
    : "Not even stage 0 of the run is valid.";
  const unread = fault && `Stage ${readable} does not fit the scenario: ${fault}.`;
  const why = () => {
    const stages = moments(current());
    whyNot(`Why is stage ${valid} not valid?`, { stages: stages.slice(0, valid), chosen: stages[valid] });
  };
  return [
    paragraph([extent, unread, "Nothing of it is lost."].filter(Boolean).join(" ")),
    valid < readable && button(`Why not stage ${valid}?`, why),
    button(valid ? `Go to stage ${valid - 1}` : "Choose a first stage", () => go(valid - 1)),
  ];
}

// Says where the present stage stands: how far it is from the goal, or that it is a deadlock.
function showStanding({ here: distance, retry }) {
  const { now, beginning, described, run, listing } = view;
  const isGoodLoop = described?.answer?.violation === "" && view.hasGoal; // Only a loop has been checked.
  const inputs = [distance, retry, listing, isGoodLoop, now, context.place, run?.loopTo, hasOtherFirstStages];
  fill(byId("standing"), inputs, () => {
    if (beginning === undefined) return null;
    if (beginning === null) return tag("never", "This stage is not valid");
    const others = [
      now > 0 && button("Why is this step allowed?", () => whyAllowed(run, now), { "data-focus": "allowed" }),
      now === 0 && hasOtherFirstStages && button("Other first stages", () => go(-1)),
      retry && button("Find the distances again", retry),
    ];
    return [isGoodLoop ? tag("nearer", "This loop reaches the goal again and again") : standing(distance), others];
  });
}

function standing(distance) {
  const { now, beginning: stages, listing, run } = view;
  const { isDeadlock, goalsMet = [], steps } = listing?.answer ?? {};
  if (isDeadlock) {
    const why = () => whyNot(`Why can no step follow stage ${now}?`, { stages });
    return [tag("never", "Deadlock: no other stage can follow"), !steps.length && button("Why not?", why)];
  }
  // One of several alternatives need not be a good end, so it is not green.
  if (distance === 0 && goalsMet.length) return tag("met", `The goal holds, by its part: ${goalsMet.join(", ")}`);
  if (distance === 0) return tag("nearer", "The goal is reached");
  if (distance === "loop") return tag("", "Only a run that never ends reaches the goal");
  if (distance === "never" && run?.loopTo === null) {
    const why = () => whyNot(`Why is there no way to the goal from stage ${now}?`, { stages });
    return [tag("never", "No way to the goal"), button("Why not?", why)];
  }
  return Number.isInteger(distance) && tag("", `${plural(distance, "step")} to the goal`);
}

function showControls() {
  const { now, stages, beginning, listing } = view;
  Object.assign(byId("scrub"), { max: Math.max(0, stages.length - 1), value: now });
  byId("scrub").ariaValueText = `Stage ${now}`;
  byId("back").ariaDisabled = now <= 0;
  byId("forward").ariaDisabled = following() === null;
  byId("play").ariaDisabled = stages.length < 2;
  byId("play").textContent = timer === null ? "Play" : "Pause";
  byId("random").ariaDisabled = !beginning || listing?.answer?.steps.length === 0;
  byId("finish").ariaDisabled = !beginning;
  byId("finish").hidden = !view.hasGoal;
  byId("undo").ariaDisabled = !canTakeBack();
  byId("save").ariaDisabled = !view.run?.stages.length;
}

// Moving along the run.

function following() {
  if (view.now < view.stages.length - 1) return view.now + 1;
  return (view.run?.loopTo ?? null) === null ? null : view.run.loopTo + 1;
}

function pause() {
  clearInterval(timer);
  timer = null;
}

function go(moment) {
  pause();
  if (moment !== null && view.run) state.now = moment;
  if (moment === -1) showTab(byId("steps-tab"));
  update();
}

function togglePlay() {
  if (timer !== null || view.stages.length < 2) return go(null);
  const step = () => {
    state.now = following() ?? 0;
    if (state.now >= view.stages.length - 1 && (view.run?.loopTo ?? null) === null) pause();
    update();
  };
  timer = setInterval(step, STAY);
  step();
}

function chooseRun(index) {
  if (state.runs[index]) state.index = index;
  go(null);
}

// Lengthening the run.

function take(stage) {
  pause();
  arriveAt({ stages: [...view.beginning, stage], loopTo: null }, context.edition);
  update();
}

function undo() {
  if (canTakeBack()) takeBack();
  go(null);
}

function preview(stage) {
  if (view.now >= 0 || stage === previewed) return;
  previewed = stage;
  queueMicrotask(update); // The focus also moves during an update.
}

async function takeRandom() {
  const { beginning, listing } = view;
  if (!beginning) return;
  const random = (count) => Math.floor(Math.random() * count);
  if (listing?.answer && !listing.answer.hasMore) {
    const { steps } = listing.answer;
    return steps.length && take(steps[random(steps.length)].stage);
  }
  const hasLeft = leavesThisPlace();
  const reply = await randomSteps.ask({ kind: "random", stages: beginning, seed: random(2 ** 31) }, "Choosing a step");
  if (reply?.error) tell("A random step", without({ ...reply, retry: takeRandom }), { isOutdated: leavesThisPlace() });
  if (reply?.answer?.stage && !hasLeft()) take(reply.answer.stage);
  else update();
}

async function finish(loop = false) {
  const { beginning: stages, now } = view;
  if (!stages || !view.hasGoal) return;
  const { edition } = context;
  const hasLeft = leavesThisPlace();
  const reply = await finishes.ask({ kind: "finish", stages, loop }, "Looking for a shortest way");
  if (!reply) return;
  const title = `A shortest ${loop ? "loop" : "way"} from ${now < 0 ? "the start" : `stage ${now}`}`;
  const { run, reason } = reply.answer ?? {};
  const arrive = () => {
    arrivals += 1;
    arriveAt(run, edition);
    go(null);
  };
  // A loop may end at the very place from which it was sought, and an earlier answer must go all the same.
  const arrivalsSoFar = arrivals;
  const isAway = hasLeft();
  const options = { isOutdated: () => arrivals !== arrivalsSoFar || (!isAway && hasLeft()) };
  if (run && !isAway) return arrive();
  if (run) tell(title, button("Open it", arrive), options);
  else if (reply.error) tell(title, without({ ...reply, retry: !isAway && (() => finish(loop)) }), options);
  else {
    const why = button("Why not?", () => whyNot("Why is there no way to the goal?", { stages }));
    const endless = !isAway && button("Look for a run that never ends", () => finish(true));
    const ways = !loop && element("div", { class: "row" }, why, endless);
    const none = `No ${loop ? "loop" : "run that ends"} was found.`;
    tell(title, [element("p", { class: "reason" }, `${none} ${sentence(reason.split("\n")[0])}`), ways], options);
  }
  update();
}

// Has the browser save the run. The server writes no file.
async function save() {
  const { run, outline, length, stages } = view;
  if (!run?.stages.length) return;
  const reply = await saves.ask({ kind: "save", ...run }, "Saving");
  if (reply?.answer) {
    const { text, violation, violationWithoutGoal } = reply.answer;
    const name = `${outline?.answer?.sources[0].name.replace(/\.[^.]*$|[<>]/g, "") ?? "scenario"}-run.json`;
    const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    element("a", { href, download: name }).click();
    const verdict = !violation
      ? "It is a whole simulation, so it passes 'check'."
      : violationWithoutGoal
        ? `It does not pass 'check' as it stands: at ${violationWithoutGoal}.`
        : "It does not reach the goal, so it passes 'check' only with --without-goal.";
    const cut = stages.length < length && `It has only the ${plural(stages.length, "stage")} that fit the scenario.`;
    const onward = "On the command line, 'explore' opens it again, and the option --after goes on from it.";
    const told = [verdict, cut, onward].filter(Boolean).join(" ");
    tell(`The browser saves ${name}`, paragraph(told), { isOutdated: leavesThisPlace() });
  } else if (reply) tell("The run is not saved", without(reply));
  update();
}

// Keys and clicks.

function showTab(shown) {
  for (const tab of byId("tabs").children) {
    tab.ariaSelected = tab === shown;
    tab.tabIndex = tab === shown ? 0 : -1;
    byId(tab.getAttribute("aria-controls")).hidden = tab !== shown;
  }
}

function takeNumbered(number) {
  const step = !byId("steps-panel").hidden && view.listing?.answer?.steps[number - 1];
  if (step) take(step.stage);
}

function moveAmongSteps(direction) {
  const buttons = [...byId("panels").querySelectorAll("[role=tabpanel]:not([hidden]) .step")];
  const index = buttons.indexOf(document.activeElement);
  buttons[index < 0 ? 0 : index + direction]?.focus();
}

const back = () => go(view.now > 0 ? view.now - 1 : null);
const forward = () => go(following());

const KEYS = {
  ArrowLeft: back,
  ArrowRight: forward,
  PageUp: back, // A lecturer's clicker sends these two.
  PageDown: forward,
  Home: () => go(0),
  End: () => go(view.stages.length - 1),
  ArrowDown: () => moveAmongSteps(1),
  ArrowUp: () => moveAmongSteps(-1),
  Backspace: undo,
  r: takeRandom,
  f: () => finish(),
  p: togglePlay,
  "[": () => chooseRun(state.index - 1),
  "]": () => chooseRun(state.index + 1),
  ...Object.fromEntries([..."123456789"].map((digit) => [digit, () => takeNumbered(Number(digit))])),
};

const isAwaitingSteps = () => view.listing === undefined || Boolean(randomSteps.running);

function onKey(event) {
  const { key, target } = event;
  if (key === "Escape") {
    if (target.matches("input")) return target.blur(); // So that the other keys work again.
    pending = [];
    const running = [randomSteps, finishes].find((lane) => lane.running);
    return running ? running.cancel() : dismiss();
  }
  const isShortcut = event.metaKey || ((event.altKey || event.ctrlKey) && !"[]".includes(key)); // AltGr.
  const isTyping = target.matches("input:not([type=range], [type=checkbox])");
  const isScrolling =
    target.matches("select, #source, #answer, #answer *, pre, .timeline, figcaption") &&
    /^Arrow(Up|Down)|^Page/.test(key);
  if (isShortcut || isTyping || isScrolling) return;
  const action = KEYS[key.length === 1 ? key.toLowerCase() : key];
  const mustWait = pending.length > 0 || (/^[1-9r]$/i.test(key) && isAwaitingSteps());
  if (target.role === "tab" && key === "ArrowDown") moveAmongSteps(1);
  else if (moveWithinGroup(event)) byId("tabs").querySelector(":focus")?.click();
  else if (!action) return;
  else if (!mustWait) action();
  else if (!event.repeat) pending.push(action); // A key that is held down would go on long after its release.
  event.preventDefault();
}

function listen() {
  const clicks = { back, forward, play: togglePlay, undo, random: takeRandom, finish: () => finish(), save };
  for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
  for (const tab of byId("tabs").children) {
    tab.addEventListener("click", () => {
      showTab(tab);
      focus(tab);
      update();
    });
  }
  byId("scrub").addEventListener("input", () => go(Number(byId("scrub").value)));
  byId("runs").addEventListener("change", () => chooseRun(byId("runs").selectedIndex));
  byId("timeline").addEventListener("click", (event) => {
    const moment = columnAt(event);
    if (moment !== null) go(moment);
  });
  byId("why-not").addEventListener("submit", (event) => {
    event.preventDefault();
    const formula = byId("wish").value.trim();
    if (formula && view.beginning)
      whyNot(`Why not “${formula}” at stage ${Math.max(view.now, 0)}?`, { stages: view.beginning, formula });
  });
  document.addEventListener("keydown", onKey);
  document.addEventListener("scroll", markOverflow, { capture: true });
  addEventListener("resize", update);
}

// Following the scenario's files.

const fetched = async (path) => (await fetch(path)).json();

async function poll() {
  const edition = await fetched("edition").catch(() => null);
  const isNews = isConnected !== Boolean(edition) || (edition && edition.number !== context.edition);
  isConnected = Boolean(edition);
  if (edition && edition.number !== context.edition) {
    hasOtherFirstStages = true;
    [context.edition, fileError] = [edition.number, edition.error];
  }
  if (isNews) update();
  setTimeout(poll, POLL);
}

const { runs, hasMore } = recall() ? { runs: [] } : await fetched("opened");
for (const [index, run] of runs.entries()) {
  open(run, runs.length > 1 ? `Opened ${index + 1} of ${hasMore ? "the first " : ""}${runs.length}` : "Opened");
}
if (runs.length) state.index = 0;
context.changed = update;
showTab(byId("steps-tab"));
await poll();
listen();

// Asks why a step is not possible, verifies properties, and shows such answers with the scenario's own lines.

import { button, byId, element, fill, markOverflow, paragraph, plural, sentence } from "./dom.js";
import { context, Lane, without } from "./requests.js";
import { open, state } from "./runs.js";

// Two answers can be shown at once: that of a verification, which may take long, and that of any other question.
const lanes = { verification: new Lane(), other: new Lane() };
let cards = []; // The answers that are shown, the latest first. Each has the `slot` of its lane.
let sources = [];
let verifying = ""; // The title of the latest verification.

// Shows an answer under the panel. It goes once `isOutdated` says so, and whenever the scenario changes.
// The lines of the rules in `blamed` are marked in the scenario's text meanwhile.
/** @type {(title: string, content: any, options?: {slot?: string, blamed?: any[], isOutdated?: () => boolean}) => void} */
export function tell(title, content, { slot = "other", blamed = [], isOutdated = () => false } = {}) {
  const { edition } = context;
  const attributes = { "aria-label": "Close the answer", title: "Close (Esc)", "data-focus": `close ${slot}` };
  const close = button("×", () => dismiss(slot), attributes);
  const node = element("section", {}, element("div", { class: "row" }, element("h3", {}, title), close), content);
  const card = { slot, node, blamed, isOutdated: () => edition !== context.edition || isOutdated() };
  showCards([card, ...cards.filter((each) => each.slot !== slot)]);
  byId("answer").scrollTop = 0;
}

// Closes an answer, by default that of a verification last. If it is still awaited, its question is cancelled instead.
export function dismiss(slot = cards.some((card) => card.slot === "other") ? "other" : "verification") {
  if (lanes[slot].running) lanes[slot].cancel();
  else showCards(cards.filter((card) => card.slot !== slot));
  context.changed();
}

function showCards(shown) {
  cards = shown;
  const box = byId("answer");
  if (!cards.length && box.contains(document.activeElement)) byId("tabs").querySelector("[aria-selected=true]").focus();
  fill(box, cards, () => cards.map((card) => card.node));
  box.hidden = !cards.length;
}

// Asks a question, and shows its answer as `worded` returns it. A question without an answer can be asked again.
async function inquire(inquiry) {
  const { title, question, doing, worded, isOutdated, slot = "other", remark } = inquiry;
  const { edition } = context;
  const lane = lanes[slot];
  const asked = lane.ask(question, doing);
  const cancel = button("Cancel", () => lane.cancel());
  tell(title, [paragraph(`${doing}… The page stays usable meanwhile.`), cancel, remark], { slot });
  markOverflow();
  const reply = await asked;
  if (!reply) return;
  const retry = () => inquire({ ...inquiry, remark: null });
  if (edition !== context.edition) {
    tell(title, without({ error: "Cancelled, since the scenario has been edited.", retry }), { slot });
  } else if (reply.error) {
    tell(title, without({ error: reply.error, retry }), { slot });
  } else {
    const { conflict = [], actions } = reply.answer;
    const blamed = [...conflict, ...(conflict.length && actions ? actions.named.slice(0, 1) : [])];
    tell(title, [worded(reply.answer), remark], { slot, blamed, isOutdated: isOutdated() ? undefined : isOutdated });
  }
  context.changed();
}

// Returns a function that says whether the user has gone elsewhere since this call.
export function leavesThisPlace() {
  const { place } = context;
  return () => place !== context.place;
}

// Asks why no step after the `stages` has the `chosen` values and satisfies the `formula`, or why none leads on.
export function whyNot(title, fields) {
  const worded = ({ verdict, reason, conflict, actions, hasLoop }) => {
    if (verdict === "found") {
      const what = fields.stages.length ? "step" : "first stage";
      return paragraph(`Such a ${what} is possible: no rule forbids it. If it should not be, a rule is missing.`);
    }
    const blame = [
      "No rule of the scenario is to blame: the run so far and the question itself rule it out.",
      actions && !conflict[0]?.line
        ? "The actions are to blame, and each says below what it does:"
        : "This alone is to blame:",
      "These are to blame together. Without any one of them, the rest would allow it:",
    ][Math.min(conflict.length, 2)];
    const said = hasLoop ? "Only a run that never ends reaches the goal from there, and no run that ends." : reason;
    return [paragraph(`${sentence(said)} ${blame}`), conflict.map(culprit), actionNotes(actions)];
  };
  const question = { kind: "why_not", ...fields };
  inquire({ title, question, doing: "Looking for the reason", worded, isOutdated: leavesThisPlace() });
}

// Shows the action that makes the step to a moment of the run, and the rules that every step has to keep.
export function whyAllowed(run, now) {
  const worded = ({ rules, actions }) => {
    const kept = `the laws of the calculus and of the variables${rules.length ? ", and these rules" : ""}`;
    const missing = `${actions ? "a line under 'set' is wrong, or a guard, " : ""}an invariant or a transition is missing`;
    const said = `Nothing forbids it: it keeps ${kept}. If it should not happen, ${missing}.`;
    return [actionNotes(actions), paragraph(said), rules.map(culprit)];
  };
  const title = `Why is the step to stage ${run.stages[now] ? now : run.loopTo} allowed?`;
  const question = { kind: "why_allowed", ...run, now };
  inquire({ title, question, doing: "Looking for the reason", worded, isOutdated: leavesThisPlace() });
}

const placeOf = ({ line, quotations: [own] }) => (own ? `${sources[own.source].name}, line ${line}` : "built in");

// Returns the lines of a rule or an action, and then those of the definitions that it uses.
function quoted({ quotations }) {
  const [own, ...definitions] = quotations.map(({ source, first, last }) => [
    source !== quotations[0].source && paragraph(`In ${sources[source].name}:`),
    listing(sources[source].lines.slice(first - 1, last), first),
  ]);
  return [
    own,
    definitions.length > 0 && paragraph(`It uses ${plural(definitions.length, "definition")}:`),
    definitions,
  ];
}

function culprit(rule) {
  const heading = paragraph(element("b", {}, rule.label), ` (${rule.section}, ${placeOf(rule)})`);
  return element("div", { class: "culprit" }, heading, quoted(rule));
}

// Returns what is said of each action that matters, with its lines.
function actionNotes(actions) {
  if (!actions) return null;
  const note = ({ instances, text }) => element("p", { class: "note" }, element("b", {}, instances), `: ${text}`);
  return [
    element("h4", {}, `${actions.heading}${actions.named.length ? ":" : "."}`),
    actions.named.map((action) => element("div", { class: "action" }, action.notes.map(note), quoted(action))),
    actions.omitted > 0 && paragraph(`And ${actions.omitted} more.`),
  ];
}

const listing = (lines, first, isMarked = (_line) => false) =>
  element(
    "ol",
    { class: "lines", start: first },
    lines.map((line, index) => element("li", { class: isMarked(first + index) ? "marked" : null }, line)),
  );

function verify(property) {
  const opener = (run, noun, name) => {
    const show = () => {
      open(run, name);
      if (run.loopTo === null) state.now = run.stages.length - 1; // That is where the property is decided.
      context.changed();
    };
    const steps = plural(run.stages.length - (run.loopTo === null ? 1 : 0), "step");
    return button(`Open the ${noun} (${steps}${run.loopTo === null ? "" : ", in a loop"})`, show);
  };
  const finding = ({ label, verdict, reason, run, stuckRun }, warnings) => {
    const [noun, name] = verdict === "proved" ? ["example", "Example of"] : ["counterexample", "Counterexample to"];
    const isDoubtful = verdict === "proved" && warnings.some((text) => text.includes("warning: "));
    const word = isDoubtful
      ? element("b", { class: "doubtful" }, "Proved, with a warning.")
      : element("b", { class: verdict }, sentence(verdict));
    return [
      element("p", { class: "reason" }, word, " ", sentence(reason)),
      run && opener(run, noun, `${name} “${label}”`),
      stuckRun && opener(stuckRun, "run that gets stuck", `Stuck run for “${label}”`),
    ];
  };
  const worded = ({ findings, scope, warnings }) => [
    findings.map((each) => finding(each, warnings)),
    warnings.map((text) => element("pre", { class: "warning" }, text)),
    element("p", { class: "scope" }, scope),
  ];
  const loop = byId("loop").checked;
  const remark = lanes.verification.running && paragraph(`${verifying} was cancelled for this.`);
  verifying = `Verify “${property || "no deadlock"}”`;
  inquire({
    title: verifying,
    question: { kind: "verify", property, loop },
    doing: "Verifying",
    worded,
    isOutdated: () => Boolean(property) && loop !== byId("loop").checked,
    slot: "verification",
    remark,
  });
}

export function showInquiries(outline) {
  showCards(cards.filter((card) => !card.isOutdated()));
  for (const lane of Object.values(lanes)) if (lane.running?.edition !== context.edition) lane.cancel();
  if (!outline?.answer) return;
  const { properties, warnings } = outline.answer;
  sources = outline.answer.sources;
  fill(byId("properties"), [outline], () =>
    [...properties, ""].map((label) =>
      button([label || "no deadlock", element("span", { class: "tag" }, "verify")], () => verify(label), {
        class: "step",
      }),
    ),
  );
  if (byId("source-panel").hidden) return;
  const blamed = cards.flatMap((card) => card.blamed).flatMap((rule) => rule.quotations);
  const isAtFault = (source) => (line) =>
    blamed.some((each) => each.source === source && each.first <= line && line <= each.last);
  const isNew = fill(byId("source"), [outline, ...blamed], () => [
    warnings.map((text) => element("pre", { class: "warning" }, text)),
    sources.map(({ name, lines }, source) => [element("h3", {}, name), listing(lines, 1, isAtFault(source))]),
  ]);
  if (isNew) byId("source").querySelector(".marked")?.scrollIntoView({ block: "center" });
}

byId("loop").addEventListener("change", () => context.changed());
byId("verify").addEventListener("submit", (event) => {
  event.preventDefault();
  if (byId("claim").value.trim()) verify(byId("claim").value.trim());
});

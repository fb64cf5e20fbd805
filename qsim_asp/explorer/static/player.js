// Shows the run: the picture of the present stage, the timeline, and the truth of the user's formulas.
// `glide` and `markColumn` come from frames.js, which the saved page has too.

import { button, byId, drawn, element, fill, paragraph } from "./dom.js";
import { context, Query, without } from "./requests.js";
import { beginsWith, state } from "./runs.js";

const MOST_DRAWINGS_KEPT = 40;

const pictures = new Query("pictures", "Drawing");
const truths = new Query("truth", "Evaluating a formula");
let drawings = []; // Each has the pictures of some of its `stages`, from `first` on. The latest comes first.
let typed = null; // A formula that is not yet known to be free of errors.

// Returns the picture of a moment, or the reply that stands in for it. Stages that are drawn together share one layout.
function pictureOf(stages, now) {
  const showsIt = (drawing) =>
    drawing.edition === context.edition &&
    (now === 0 ? drawing.first === 0 : drawing.first < now) && // A picture shows where the movers have come from.
    now < drawing.first + drawing.pictures.length &&
    beginsWith(drawing.stages, stages); // One that was made for a part of the run may have another layout.
  let drawing = drawings.find(showsIt);
  if (!drawing) {
    const reply = pictures.get({ stages, now });
    if (!reply?.answer) return reply;
    drawing = { stages, ...reply.answer, edition: context.edition };
    drawings = [drawing, ...drawings.slice(0, MOST_DRAWINGS_KEPT)];
  }
  return drawing.pictures[now - drawing.first];
}

// Until a picture is ready, the last one stays, faded.
export function showPicture(stages, now) {
  const box = byId("picture");
  const picture = stages?.[now] ? pictureOf(stages, now) : stages && null;
  box.classList.toggle("stale", picture === undefined);
  if (picture === undefined) return;
  const before = box.querySelector("svg");
  const isNew = fill(box, [picture], () => picture && (picture.html ? drawn(picture) : without(picture)));
  if (isNew && before && picture?.html) glide(before, box);
}

export function showRun({ run, now, valid, described }) {
  const caption = described?.answer?.captions[now];
  fill(byId("caption"), [caption, described, now], () => {
    if (now < 0) return element("h2", {}, run ? "Before stage 0" : "");
    return caption ? drawn(caption) : [element("h2", {}, `Stage ${now}`), described && without(described)];
  });
  const replies = [];
  for (const formula of run?.stages.length ? [...state.formulas, ...(typed ? [typed] : [])] : []) {
    const reply = truths.get({ ...run, formula });
    if (!reply) break;
    replies.push(reply);
  }
  const verdict = typed && replies[state.formulas.length];
  if (verdict?.answer) {
    state.formulas.push(typed);
    if (byId("formula").value.trim() === typed) byId("formula").value = "";
    typed = null;
  }
  fill(byId("formula-error"), [verdict], () => verdict?.error && without({ error: verdict.error }));
  // While the run has grown and its description is awaited, the old timeline stays, faded.
  byId("timeline").classList.toggle("stale", described === undefined);
  if (described !== undefined) {
    const inputs = [described, ...state.formulas, ...replies];
    fill(byId("timeline"), inputs, () => described?.answer && timeline(described.answer, replies));
  }
  for (const [moment, head] of byId("timeline").querySelectorAll("th[scope=col]").entries()) {
    head.classList.toggle("invalid", moment >= valid);
  }
  markColumn(byId("timeline"), now);
}

function timeline({ timeline, actions, captions }, replies) {
  const parts = drawn(timeline);
  const cell = (moment, text, kind) =>
    element("td", { "data-first": moment, "data-last": moment, class: kind }, element("span", {}, text));
  const row = (heading, cells, kind) =>
    element("tr", { class: kind }, element("th", { scope: "row" }, element("span", {}, heading)), cells);
  const formulaRow = (formula, index) => {
    const remove = () => {
      state.formulas.splice(index, 1);
      byId("formula").focus();
      context.changed();
    };
    const { answer, error } = replies[index] ?? {};
    const cells = answer
      ? captions.map((_, moment) => cell(moment, String(answer.truth[moment]), answer.truth[moment] ? "green" : "idle"))
      : element("td", { colspan: captions.length }, paragraph(error?.split("\n")[0] ?? "…"));
    const cross = button("×", remove, { "aria-label": `Remove ${formula}`, "data-focus": formula });
    return row([cross, element("code", {}, formula)], cells, "formula");
  };
  const taken =
    actions.length > 0 &&
    row(
      "action",
      ["", ...actions].map((text, i) => cell(i, text, i ? null : "absent")),
    );
  parts[0].querySelector("tr").after(...state.formulas.map(formulaRow), ...(taken ? [taken] : []));
  return parts;
}

byId("formula").addEventListener("input", () => {
  if (!byId("formula-error").firstChild) return;
  typed = null; // The error is about a text that is no longer there.
  context.changed();
});
byId("watch").addEventListener("submit", (event) => {
  event.preventDefault();
  const formula = byId("formula").value.trim();
  typed = formula && !state.formulas.includes(formula) ? formula : null;
  context.changed();
});

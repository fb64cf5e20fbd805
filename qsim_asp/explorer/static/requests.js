// Sends questions to the server, shows which are being worked on, and cancels them.
// A reply has either an `answer` or an `error`.

import { button, byId, element, paragraph, sentence } from "./dom.js";

const QUIET = 500; // Milliseconds before work is shown.
const PATIENCE = 1500; // For so long an outdated question may go on, since to cancel it costs a new process.
const MOST_REMEMBERED = 200;
const CANCELLED = { error: "Cancelled." };

export const NO_SERVER = "The server does not answer. Is 'qsim-asp explore' still running?";

const lanes = [];

export const isWorking = () => lanes.some((lane) => lane.running);

export const context = {
  edition: null, // The number of the present edition of the scenario's files.
  place: null, // A text that differs for each edition and each run up to the present stage.
  changed: () => {}, // Is called whenever there is something new to show.
};

async function send(question, signal) {
  try {
    const response = await fetch("ask", { method: "POST", body: JSON.stringify(question), signal });
    if (!response.ok) return { error: await response.text() };
    const reply = await response.json();
    return reply.stopped ? { error: sentence(`stopped: ${reply.stopped}`) } : reply;
  } catch {
    return signal.aborted ? CANCELLED : { error: NO_SERVER };
  }
}

// Carries one question at a time.
export class Lane {
  running = null;

  constructor() {
    lanes.push(this);
  }

  // Returns the reply, or null if a later question has taken this one's place. `doing` names the work for the user.
  async ask(question, doing) {
    this.cancel();
    const controller = new AbortController();
    const mine = { controller, began: performance.now(), edition: context.edition };
    this.running = mine;
    const clock = element("span", { "aria-hidden": true });
    const sign = element(
      "span",
      { class: "working" },
      `${doing}… `,
      clock,
      button("Cancel", () => this.cancel()),
    );
    const timer = setInterval(() => {
      clock.textContent = `${Math.round((performance.now() - mine.began) / 1000)} s`;
      if (!sign.isConnected) byId("work").append(sign);
    }, QUIET);
    document.body.ariaBusy = "true";
    const reply = await send(question, controller.signal);
    clearInterval(timer);
    sign.remove();
    if (this.running !== mine) return null;
    this.running = null;
    return reply;
  }

  // To close the connection makes the server end the process that works on the question.
  cancel() {
    this.running?.controller.abort();
  }
}

// Keeps a part of the page supplied with the reply to whichever question it has at the moment.
export class Query {
  #lane = new Lane();
  #replies = new Map();
  #sent = null;

  // `patience` is how long a question may go on once the page has another.
  constructor(kind, doing, patience = PATIENCE) {
    this.kind = kind;
    this.doing = doing;
    this.patience = patience;
  }

  // Returns the reply if it is known. Otherwise it returns undefined, and sees to it that the question is asked.
  get(fields) {
    const key = JSON.stringify([context.edition, fields]);
    if (this.#replies.has(key)) return this.#replies.get(key);
    const { running } = this.#lane;
    const isInTheWay = running?.edition === context.edition && performance.now() - running.began < this.patience;
    if (key !== this.#sent && !isInTheWay) this.#fetch(key, fields);
  }

  async #fetch(key, fields) {
    this.#sent = key;
    const timer = Number.isFinite(this.patience) && setTimeout(context.changed, this.patience + 10);
    const reply = await this.#lane.ask({ kind: this.kind, ...fields }, this.doing);
    clearTimeout(timer);
    if (!reply) return;
    this.#sent = null;
    const retry = () => {
      this.#replies.delete(key);
      context.changed();
    };
    this.#replies.set(key, reply.error ? { ...reply, retry } : reply);
    if (this.#replies.size > MOST_REMEMBERED) this.#replies.delete(this.#replies.keys().next().value);
    context.changed();
  }
}

// Returns what stands in for an answer that is not there: a word while it is awaited, or else the error.
export function without(reply) {
  if (!reply) return paragraph("Working…");
  const hasLines = reply.error.trim().includes("\n"); // Then it may underline a place.
  return [
    element(hasLines ? "pre" : "p", { class: "error" }, reply.error),
    reply.retry && button("Try again", reply.retry),
  ];
}

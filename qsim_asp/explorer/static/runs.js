// Keeps the user's runs, and the place in them. To branch off makes a new run, and keeps the old one.
// A run has `stages`, `loopTo` if it never ends, and a `name` if it was opened and not built here.

const STORE = `qsim-asp ${location.pathname}`;

export const state = {
  runs: [{ stages: [], loopTo: null }],
  index: 0, // Of the run that is shown.
  now: 0, // The present moment of that run. -1 is before its first stage.
  formulas: [], // Those whose truth is shown.
};

// The edition of the scenario for which a run is known to be valid, because the server has offered all its steps.
export const validIn = new WeakMap();

export const current = () => state.runs[state.index];

// Returns the stage at each moment. A loop has one more, after its step back.
export const moments = ({ stages, loopTo }) => (loopTo === null ? stages : [...stages, stages[loopTo]]);

const text = (stage) => JSON.stringify(Object.entries(stage).sort());

export const isSame = (a, b) => a === b || (Boolean(a && b) && text(a) === text(b));

export const beginsWith = (stages, beginning) => beginning.every((stage, index) => isSame(stage, stages[index]));

export const nameOf = (run) => run.name ?? `Run ${state.runs.filter((each) => !each.name).indexOf(run) + 1}`;

// Shows the last moment of a valid run. That is part of a run that is here already, or lengthens the present one, or
// else becomes a new one.
export function arriveAt({ stages, loopTo }, edition) {
  const wanted = moments({ stages, loopTo });
  const holdsIt = (run) =>
    beginsWith(moments(run), wanted) &&
    (loopTo === null || (run.loopTo === loopTo && run.stages.length === stages.length));
  let run = [current(), ...state.runs].find(holdsIt);
  if (!run) {
    const grows = !current().name && current().loopTo === null && beginsWith(stages, current().stages);
    run = { stages, loopTo };
    state.runs[grows ? state.index : state.runs.length] = run;
    validIn.set(run, edition);
  }
  state.index = state.runs.indexOf(run);
  state.now = wanted.length - 1;
}

// Returns whether the present moment is the end of a run that was built here, and that has a step.
export const canTakeBack = () => !current().name && state.now > 0 && state.now >= moments(current()).length - 1;

// Takes back the last step of the present run. If the rest is a part of another run, that one is shown instead.
export function takeBack() {
  const run = current();
  const rest = { stages: moments(run).slice(0, -1), loopTo: null };
  const other = state.runs.find((each) => each !== run && beginsWith(moments(each), rest.stages));
  state.runs.splice(state.index, 1, ...(other ? [] : [rest]));
  validIn.set(rest, validIn.get(run));
  state.index = state.runs.indexOf(other ?? rest);
  state.now = rest.stages.length - 1;
}

// Shows the first stage of a run that comes from elsewhere.
export function open({ stages, loopTo }, name) {
  const isIt = (run) =>
    run.name === name && run.loopTo === loopTo && String(run.stages.map(text)) === String(stages.map(text));
  if (!state.runs.some(isIt)) state.runs.push({ stages, loopTo, name });
  state.runs = state.runs.filter((run) => run.stages.length);
  state.index = state.runs.findIndex(isIt);
  state.now = 0;
}

// The runs outlast a reload of the tab, unless the browser has no room for them.
export function remember() {
  try {
    sessionStorage.setItem(STORE, JSON.stringify(state));
  } catch {}
}

// Returns whether there was anything to recall.
export function recall() {
  try {
    const stored = JSON.parse(sessionStorage.getItem(STORE));
    Object.assign(state, stored);
    return Boolean(stored);
  } catch {
    return false;
  }
}

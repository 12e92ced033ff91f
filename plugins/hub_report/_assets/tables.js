// The table of one step, and the waveform of all steps.

const MOST_PARTS = 12, CELL = 56; // the least width of a step, as in the style sheet

// A row per relation; one that changes gets a row per first atom, if it has few.
function signals(model) {
  return model.visible.flatMap((relation) => {
    const tuples = relation.tuples.map((_, position) => model.projected(relation, position));
    const positions = range(tuples.length).filter((position) => tuples[position]);
    const isWide = positions.length && positions.every((position) => tuples[position].length > 1);
    const parts = isWide ? grouped(positions, (position) => tuples[position][0]) : new Map();
    const isSingle = relation.lanes.every((lane) => !lane || lane.every((set) => set.size < 2));
    const texts = (some, from) => new Map(some.map((p) => [p, tuples[p].slice(from).join("→") || "✓"]));
    if (relation.kind !== "state" || isSingle || !parts.size || parts.size > MOST_PARTS) {
      return [{ relation, name: relation.name, texts: texts(positions, 0) }];
    }
    return [...parts]
      .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
      .map(([atom, some]) => ({ relation, name: `${relation.name}[${atom}]`, texts: texts(some, 1) }));
  });
}

// The signal's value as text, or null if the trace does not have it.
function reading(model, signal, pane, step) {
  const held = model.held(signal.relation, pane, step);
  return held && [...held].filter((p) => signal.texts.has(p)).map((p) => signal.texts.get(p)).join(", ");
}

const isSplit = (values) => new Set(values.filter((value) => value !== null)).size > 1;

function tableView(model) {
  const row = (signal) => {
    const { relation, texts } = signal;
    const lanes = relation.common ? [0] : range(model.panes.length);
    const differs = isSplit(lanes.map((pane) => reading(model, signal, pane, model.step)));
    const cell = (pane) => {
      const facts = model.facts(relation, pane).filter((fact) => texts.has(fact.position));
      const isEmpty = model.held(relation, pane, model.step) && facts.every((fact) => fact.removed);
      return html("td", { colspan: relation.common && model.panes.length },
        isEmpty && html("span", { class: "chip none" }, "{}"),
        facts.map((fact) => chip(fact, texts.get(fact.position))));
    };
    return html("tr", { class: classes(relation.kind, differs && "split"), "data-relation": relation.name },
      html("th", { scope: "row" }, html("span", { class: "sign" }, differs ? "≠" : ""), signal.name),
      lanes.map(cell));
  };
  const head = html("tr", {}, html("td"), model.panes.map((name) => html("th", { scope: "col" }, name)));
  return html("table", { class: "state" }, html("thead", {}, head), html("tbody", {}, signals(model).map(row)));
}

// Built once; stepping only moves the cursor.
function waveformView(model) {
  const steps = range(model.length);
  const rows = signals(model).flatMap((signal) => {
    const lanes = (signal.relation.common ? [0] : range(model.panes.length))
      .map((pane) => ({ pane, values: steps.map((step) => reading(model, signal, pane, step)) }))
      .filter((lane) => lane.values[0] !== null);
    const split = steps.map((step) => isSplit(lanes.map((lane) => lane.values[step])));
    const isBit = (value) => value === "true" || value === "false";
    const isBoolean = signal.relation.scalar && lanes.every((lane) => lane.values.every(isBit));
    // What is the same in all traces at every step needs one line only.
    const shown = split.includes(true) ? lanes : lanes.slice(0, 1);
    const owner = (pane) =>
      signal.relation.common || shown.length < lanes.length ? "all" : model.panes[pane];
    return shown.map(({ pane, values }, index) =>
      html("tr", { class: classes(!index && "first"), "data-relation": signal.relation.name },
        html("th", { scope: "row", title: signal.name },
          html("div", {},
            html("span", { class: "signal" }, index ? "" : clipped(signal.name, 36)),
            model.panes.length > 1 && html("span", { class: "owner" }, owner(pane)),
            readout(values))),
        steps.map((step) => wave(values, step, split, isBoolean))));
  });
  const heading = (step) =>
    html("th", { scope: "col", class: classes(model.loop !== null && step >= model.loop && "looping") },
      step === model.loop ? `↻ ${step}` : step);
  const head = html("tr", {}, html("th", { scope: "row" }, "step"), steps.map(heading));
  const table = html("table", { class: "waveform" }, html("thead", {}, head), html("tbody", {}, rows));
  return html("div", { class: "scroller" }, table, html("div", { class: "cursor" }));
}

// The value under the cursor, since the step where it was last written may be scrolled away.
function readout(values) {
  return Object.assign(html("span", { class: "readout" }), { values });
}

function wave(values, step, split, isBoolean) {
  const value = values[step];
  const changed = step > 0 && value !== values[step - 1];
  const shape = isBoolean ? (value === "true" ? "high" : "low") : value === "" ? "empty" : "bus";
  const isNew = !step || changed;
  const sign = split[step] && (isNew || !split[step - 1]) ? "≠ " : "";
  const attributes = { class: classes(shape, changed && "changed", split[step] && "differs"), title: value };
  const text = isBoolean || !isNew ? "" : clipped(value, 90);
  // A value that lasts runs on into the following cells, instead of widening its own.
  let end = step + 1;
  while (isNew && end < values.length && values[end] === value) end++;
  const runsOn = end - step > 3 || (sign + text).length <= 6 * (end - step);
  const style = runsOn && `max-width:${(end - step) * CELL - 6}px`;
  return html("td", attributes, html("div", {}, html("span", { class: runsOn && "runs", style }, sign + text)));
}

function moveCursor(scroller, step) {
  for (const each of scroller.querySelectorAll(".readout")) each.textContent = each.title = each.values[step] || "{}";
  const [corner, ...headings] = scroller.querySelectorAll("thead th");
  const { offsetLeft: left, offsetWidth: width } = headings[step];
  const height = scroller.firstChild.offsetHeight;
  scroller.lastChild.style.cssText = `left:${left}px;width:${width}px;height:${height}px`;
  const earliest = left + width + 60 - scroller.clientWidth, latest = left - corner.offsetWidth - 60;
  scroller.scrollLeft = Math.min(Math.max(scroller.scrollLeft, earliest), latest);
}

// A state as a graph. Boxes, and the course of every edge, are fixed for all steps and traces.

const CHARACTER = 7.3, LINE = 16, HEAD = 24, MOST_COLUMNS = 44;

function graphView(model) {
  const diagram = model.diagram;
  if (!diagram.boxes) return html("p", {}, "There are too many atoms to draw. Use the table.");
  diagram.routes ??= routes(model, diagram);
  const undrawn = model.visible.filter((relation) => !diagram.marks[relation.key]);
  return panes(model, (pane) => [captions(model, pane, undrawn), graph(model, pane)]);
}

function graph(model, pane) {
  const { boxes, marks, routes: { courses, bounds } } = model.diagram;
  const facts = model.visible
    .filter((relation) => marks[relation.key])
    .flatMap((relation) => model.facts(relation, pane))
    .map((fact) => {
      const [, start, end, text] = marks[fact.relation.key][fact.position];
      return { ...fact, start, end, text };
    });
  const lines = grouped(facts.filter((fact) => fact.end === null), (fact) => fact.start);
  const links = grouped(
    facts.filter((fact) => fact.end !== null),
    (fact) => `${fact.relation.key} ${fact.start} ${fact.end}`,
  );
  const edges = [...links].map(([key, parts]) => edge(courses.get(key), parts));
  const [, , width, height] = bounds;
  const style = `max-width:${width * (height < 500 ? 1.15 : 1)}px;min-width:${width * 0.6}px`;
  return svg(
    "svg",
    { class: "graph", viewBox: bounds.join(" "), style, role: "img" },
    svg("title", {}, `${model.panes[pane]} at step ${model.step}`),
    edges.map((each) => each.line),
    boxes.map((box, index) => box.frame[2] > 0 && atomBox(box, model.panes[pane], lines.get(index) ?? [])),
    edges.map((each) => each.label),
  );
}

function atomBox(box, trace, facts) {
  const [x, y, width, height] = box.frame;
  const rows = [...grouped(facts, (fact) => fact.relation).entries()].map(([relation, own]) => {
    const [first, room] = box.slots[relation.key];
    const held = own.filter((fact) => !fact.removed);
    const shown = [...held, ...own.filter((fact) => fact.removed)].slice(0, room);
    return shown.map((fact, line) => {
      const cut = held.length > room && line === room - 1;
      const text = cut ? `${held.length - line} more` : fact.text;
      const whole = relation.name + (text ? `: ${text}` : "");
      const top = HEAD + 3 + (first + line) * LINE;
      return svg(
        "g",
        { class: classes("line", relation.colour, styles(fact)), "data-relation": relation.name },
        svg("title", {}, `${relation.name}: ${fact.tuple.join("→")}`),
        svg("rect", { x: 2, y: top, width: width - 4, height: LINE }),
        svg("text", { x: 5, y: top + 12, class: "sign" }, signs(fact)),
        svg("text", { x: 9 + 2 * CHARACTER, y: top + 12 }, clipped(whole, MOST_COLUMNS)),
      );
    });
  });
  const kind = box.name === null ? "own" : "atom";
  return svg(
    "g",
    { class: `box ${kind}`, transform: `translate(${x} ${y})`, "data-atom": box.name },
    svg("rect", { class: "frame", width, height, rx: 6 }),
    svg("text", { class: "name", x: width / 2, y: 16 }, box.name ?? trace),
    rows,
  );
}

function edge(course, facts) {
  const { relation } = facts[0];
  const held = facts.filter((fact) => !fact.removed);
  const whole = {
    removed: !held.length,
    added: held.some((fact) => fact.added),
    differs: held.some((fact) => fact.differs),
  };
  const texts = (held.length ? held : facts).map((fact) => fact.text).filter(Boolean);
  const lost = held.length ? facts.filter((fact) => fact.removed).map((fact) => `−${fact.text}`) : [];
  const detail = [...texts, ...(whole.added ? [] : lost)].join(", ");
  const text = signed(whole, clipped(relation.name + (detail ? `: ${detail}` : ""), MOST_COLUMNS));
  const attributes = (kind) => ({
    class: classes(kind, relation.colour, relation.kind, styles(whole)),
    "data-relation": relation.name,
  });
  const tuples = facts.map((fact) => signed(fact, fact.tuple.join("→"))).join("\n");
  const hint = () => svg("title", {}, `${relation.name}\n${tuples}`);
  const [x, y] = course.label;
  const width = text.length * CHARACTER * 0.92 + 6;
  return {
    line: svg("g", attributes("edge"), hint(),
      svg("path", { d: course.path }), svg("polygon", { points: course.head })),
    label: svg("g", attributes("label"), hint(),
      svg("rect", { x: x - width / 2, y: y - 8, width, height: 15, rx: 3 }),
      svg("text", { x, y: y + 3.5 }, text)),
  };
}

// Gives each edge the gentlest curve that avoids the boxes, and its label a free place on it.
function routes(model, diagram) {
  const frames = diagram.boxes.map((box) => box.frame);
  const wanted = new Map();
  for (const [key, marks] of Object.entries(diagram.marks)) {
    for (const [, start, end, text] of marks.filter((mark) => mark && mark[2] !== null)) {
      const id = `${key} ${start} ${end}`;
      const length = Math.min(MOST_COLUMNS, model.relations[key].name.length + text.length + 4);
      wanted.set(id, { start, end, length: Math.max(length, wanted.get(id)?.length ?? 0) });
    }
  }
  const isCrowded = wanted.size > 400; // then the search for free places would take too long
  const bends = new Map(), labels = [], courses = new Map();
  let [left, top, right, bottom] = [0, 0, ...diagram.size];
  for (const [id, { start, end, length }] of wanted) {
    const pair = `${Math.min(start, end)} ${Math.max(start, end)}`;
    if (!bends.has(pair)) bends.set(pair, []);
    const taken = bends.get(pair);
    const others = isCrowded ? [] : frames.filter((_, box) => box !== start && box !== end);
    const points = start === end
      ? selfLoop(frames[start], taken.push(0) - 1)
      : freeCurve(frames[start], frames[end], start < end ? 1 : -1, taken, others);
    const width = length * CHARACTER * 0.92;
    const places = [0.5, 0.38, 0.62, 0.27, 0.73, 0.18, 0.82].map((share) => {
      const [x, y] = points[Math.round(share * (points.length - 1))];
      return [start === end ? x - 4 : x - width / 2, y - 8, width, 16];
    });
    const obstacles = isCrowded ? [] : [...frames, ...frames, ...labels];
    const place = least(places, (frame) => obstacles.reduce((sum, o) => sum + overlap(frame, o), 0));
    labels.push(place);
    for (const [x, y] of [...points, place, [place[0] + width, place[1] + 16]]) {
      [left, right] = [Math.min(left, x - 6), Math.max(right, x + 6)];
      [top, bottom] = [Math.min(top, y - 6), Math.max(bottom, y + 6)];
    }
    const path = "M" + points.map((point) => point.map((n) => n.toFixed(1))).join("L");
    courses.set(id, { path, head: arrowHead(points), label: [place[0] + width / 2, place[1] + 8] });
  }
  return { courses, bounds: [left, top, right - left, bottom - top] };
}

function least(items, cost) {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))];
}

const inside = ([px, py], [x, y, width, height], margin = 0) =>
  px > x - margin && px < x + width + margin && py > y - margin && py < y + height + margin;

const overlap = (a, b) =>
  Math.max(0, Math.min(a[0] + a[2], b[0] + b[2]) - Math.max(a[0], b[0])) *
  Math.max(0, Math.min(a[1] + a[3], b[1] + b[3]) - Math.max(a[1], b[1]));

function freeCurve(from, to, side, taken, others) {
  const bends = range(2 * taken.length + 13)
    .map((n) => (n % 2 ? -1 : 1) * Math.ceil(n / 2))
    .filter((bend) => !taken.includes(bend));
  const crossings = (points) => points.filter((p) => others.some((o) => inside(p, o, 6))).length;
  const cost = (bend) => (others.length && 3 * crossings(curve(from, to, bend * side))) + Math.abs(bend);
  const bend = least(bends, cost);
  taken.push(bend);
  return curve(from, to, bend * side);
}

// Points along a parabola between the boxes' centres, from one border to the other.
function curve(from, to, bend) {
  const [[ax, ay], [bx, by]] = [from, to].map(([x, y, w, h]) => [x + w / 2, y + h / 2]);
  const reach = (bend * 64) / Math.hypot(bx - ax, by - ay);
  const [cx, cy] = [(ax + bx) / 2 - (by - ay) * reach, (ay + by) / 2 + (bx - ax) * reach];
  const at = (t) => [
    (1 - t) ** 2 * ax + 2 * t * (1 - t) * cx + t * t * bx,
    (1 - t) ** 2 * ay + 2 * t * (1 - t) * cy + t * t * by,
  ];
  const border = (frame, within, beyond) => {
    for (let round = 0; round < 12; round++) {
      const middle = (within + beyond) / 2;
      if (inside(at(middle), frame, 1)) within = middle;
      else beyond = middle;
    }
    return beyond;
  };
  const [first, last] = [border(from, 0, 1), border(to, 1, 0)];
  return range(21).map((n) => at(first + ((last - first) * n) / 20));
}

function selfLoop([x, y, width], number) {
  const [across, centre] = [16 + 6 * number, y + 12 + 4 * number];
  return range(21).map((n) => {
    const angle = (Math.PI * n) / 20;
    return [x + width + across * Math.sin(angle), centre - (7 + 6 * number) * Math.cos(angle)];
  });
}

function arrowHead(points) {
  const [[px, py], [x, y]] = points.slice(-2);
  const angle = Math.atan2(y - py, x - px);
  const barb = (turn) => [x - 10 * Math.cos(angle + turn), y - 10 * Math.sin(angle + turn)];
  return [[x, y], barb(0.4), barb(-0.4)].join(" ");
}

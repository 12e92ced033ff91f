// One witness, and what the reader has chosen to see of it.

const COLOURS = 8; // the style sheet has the classes c0 to c7

class Model {
  constructor(witness) {
    Object.assign(this, witness);
    this.panes = witness.traces.length ? witness.traces : ["shared"];
    this.relations = witness.relations.map((relation, key) => ({
      ...relation,
      key,
      colour: `c${key % COLOURS}`,
      lanes: relation.lanes.map((lane) => lane && Model.unpacked(lane, witness.length)),
    }));
    this.step = 0;
    this.before = null; // the step that changes are measured from
    this.diagram = witness.diagrams[0];
    this.atom = null;
  }

  static unpacked(lane, length) {
    let last = null;
    return range(length).map((step) => (last = lane[step] ? new Set(lane[step]) : last));
  }

  go(step) {
    this.step = Math.max(0, Math.min(this.length - 1, step));
    this.before = this.step ? this.step - 1 : null;
  }

  forward() {
    if (this.step < this.length - 1) this.go(this.step + 1);
    else if (this.loop !== null) [this.before, this.step] = [this.step, this.loop];
  }

  project(index) {
    this.diagram = this.diagrams[index];
    this.atom = this.diagram.atoms[0] ?? null;
  }

  get visible() {
    return this.relations.filter((relation) => !relation.hidden);
  }

  // The positions of the relation's tuples, or null if the trace has no such relation.
  held(relation, pane, step) {
    return relation.lanes[relation.common ? 0 : pane]?.[step] ?? null;
  }

  // The tuple without the projected atom, or null if it belongs to another atom.
  projected(relation, position) {
    const tuple = relation.tuples[position];
    if (this.atom === null || relation.scalar || relation.kind === "asked") return tuple;
    const foreign = tuple.some((atom) => atom !== this.atom && this.diagram.atoms.includes(atom));
    return foreign ? null : tuple.filter((atom) => atom !== this.atom);
  }

  // The tuples that the trace holds now or held a step ago.
  facts(relation, pane) {
    const now = this.held(relation, pane, this.step);
    if (!now) return [];
    const before = this.before === null ? now : this.held(relation, pane, this.before);
    const others = relation.lanes.filter(Boolean).map((lane) => lane[this.step]);
    return [...new Set([...now, ...before])]
      .map((position) => ({
        relation,
        position,
        tuple: this.projected(relation, position),
        added: !before.has(position),
        removed: !now.has(position),
        differs: now.has(position) && others.some((other) => !other.has(position)),
      }))
      .filter((fact) => fact.tuple);
  }

  differsAt(step) {
    return this.visible.some((relation) => {
      const [first, ...rest] = relation.lanes.filter(Boolean).map((lane) => lane[step]);
      const unlike = (other) => other.size !== first.size || [...other].some((p) => !first.has(p));
      return relation.kind !== "fixed" && rest.some(unlike);
    });
  }
}

// Every highlight has a sign as well as a style.
const signs = (fact) => (fact.added ? "+" : fact.removed ? "−" : "") + (fact.differs ? "≠" : "");
const signed = (fact, text) => (signs(fact) ? `${signs(fact)} ${text}` : text);
const styles = (fact) =>
  classes(fact.added && "added", fact.removed && "removed", fact.differs && "differs");

function chip(fact, text) {
  return html("span", { class: classes("chip", styles(fact)) }, signed(fact, text));
}

// Relations that a picture has no place for, as lines of text.
function captions(model, pane, relations) {
  return relations
    .filter((relation) => model.held(relation, pane, model.step))
    .map((relation) => {
      const facts = model.facts(relation, pane).filter((f) => !(relation.scalar && f.removed));
      const chips = facts.map((fact) => chip(fact, fact.tuple.join("→") || "✓"));
      const name = html("b", { class: relation.colour }, relation.name);
      const attributes = { class: "caption", "data-relation": relation.name };
      return html("div", attributes, name, chips.length ? chips : "{}");
    });
}

function panes(model, content) {
  const pane = (name, index) =>
    html("section", { class: "pane", "data-trace": name }, html("h3", {}, name), content(index));
  return html("div", { class: "panes" }, model.panes.map(pane));
}

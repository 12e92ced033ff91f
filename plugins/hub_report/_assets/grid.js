// Pairs of ordered atoms as cells of a board: the first across, the second upwards.

const SYMBOLS = ["●", "▲", "◆", "★", "✚", "▼"], GROUNDS = ["▒", "◎", "■", "◇"];

function gridView(model) {
  const gridded = new Set(model.grids.flatMap((grid) => grid.relations));
  const others = model.visible.filter((relation) => !gridded.has(relation.key));
  return panes(model, (pane) => [
    captions(model, pane, others),
    model.grids.map((grid) => board(model, grid, pane)),
  ]);
}

function board(model, grid, pane) {
  const relations = grid.relations.map((key) => model.relations[key]);
  const symbols = new Map();
  for (const [isFixed, kind] of grouped(relations, (relation) => relation.kind === "fixed")) {
    const supply = isFixed ? GROUNDS : SYMBOLS;
    kind.forEach((relation, index) => symbols.set(relation, supply[index % supply.length]));
  }
  const shown = relations.filter((relation) => !relation.hidden);
  const facts = shown.flatMap((relation) => model.facts(relation, pane));
  const cells = grouped(facts, (fact) => JSON.stringify(fact.relation.tuples[fact.position]));
  const short = (atom) => atom.slice(atom.lastIndexOf("$") + 1);
  const token = (fact) => {
    const { relation } = fact;
    const attributes = {
      class: classes("token", relation.colour, relation.kind, styles(fact)),
      title: `${relation.name}: ${relation.tuples[fact.position].join("→")}`,
      "data-relation": relation.name,
    };
    return html("span", attributes, symbols.get(relation), html("sup", {}, signs(fact)));
  };
  const row = (y) =>
    html("tr", {}, html("th", { title: y }, short(y)),
      grid.x.map((x) => html("td", {}, (cells.get(JSON.stringify([x, y])) ?? []).map(token))));
  const axis = html("tr", {}, html("th"), grid.x.map((x) => html("th", { title: x }, short(x))));
  const key = (relation) =>
    html("span", { class: relation.colour }, `${symbols.get(relation)} ${relation.name}`);
  return [
    html("table", { class: "board" }, [...grid.y].reverse().map(row), axis),
    html("div", { class: "key" }, shown.map(key)),
  ];
}

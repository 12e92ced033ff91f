// The steps on a line, with an arc from the last one back to where the loop starts.

function timeline(model, width, go) {
  const gap = Math.min(64, (width - 44) / Math.max(1, model.length - 1));
  const xOf = (step) => 22 + step * gap;
  const [y, last] = [32, model.length - 1];
  const isRoomy = gap >= 26;
  const every = [1, 2, 5, 10, 20, 50, 100, 1000].find((n) => n * gap >= 26) ?? model.length;
  const failing = new Set(model.why.map((reason) => reason.step));
  const tick = (step) => {
    const [isCurrent, differs] = [step === model.step, model.differsAt(step)];
    const radius = isRoomy || isCurrent ? 11 : Math.max(1, Math.min(4, gap / 2 - 1));
    const notes = [
      `step ${step}`,
      differs && "the traces differ",
      failing.has(step) && "the property fails",
      step === model.loop && "the loop starts",
    ];
    const isNumbered = !isRoomy && step % every === 0;
    const below = failing.has(step) ? "✗" : isRoomy && differs ? "≠" : isNumbered ? step : "";
    const attributes = {
      class: classes("tick", isCurrent && "current", differs && "differs", failing.has(step) && "fails"),
      transform: `translate(${xOf(step)} ${y})`,
      "data-step": step,
      click: () => go(step),
    };
    return svg("g", attributes,
      svg("title", {}, notes.filter(Boolean).join(", ")),
      svg("rect", { class: "target", x: -gap / 2, y: -16, width: gap, height: 44 }),
      svg("rect", { class: "dot", x: -radius, y: -radius, width: 2 * radius, height: 2 * radius, rx: differs ? 2 : radius }),
      (isRoomy || isCurrent) && svg("text", { class: "number", y: 4 }, step),
      svg("text", { class: "below", y: 25 }, below));
  };
  const order = [...range(model.length).filter((step) => step !== model.step), model.step];
  return svg("svg", { width, height: 62 },
    svg("path", { class: "track", d: `M${xOf(0)} ${y}H${xOf(last)}` }),
    model.loop === null
      ? svg("path", { class: "track open", d: `M${xOf(last)} ${y}h22` })
      : loopArc(xOf(last), xOf(model.loop), y - 11),
    order.map(tick));
}

function loopArc(from, to, y) {
  const [start, end] = from - to < 12 ? [from + 6, to - 6] : [from, to];
  return svg("g", { class: "loop" },
    svg("title", {}, "the loop"),
    svg("path", { d: `M${start} ${y}C${start + 4} ${y - 24} ${end - 4} ${y - 24} ${end} ${y - 4}` }),
    svg("polygon", { points: `${end + 1},${y + 1} ${end - 5},${y - 7} ${end + 4},${y - 8}` }));
}

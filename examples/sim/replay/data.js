// The recording, decoded. replay.c writes it.

// By the value of PDSTAR_ROBOT_.
const STATES = [
  ["idle", "#8794a3"], ["moving", "#2166c9"], ["waiting", "#f08c00"], ["arrived", "#2b9348"],
  ["dwelling", "#0c9a9a"], ["queued", "#9250d0"], ["goal taken", "#a8763e"], ["no route", "#d6336c"],
  ["route pending", "#74b3f0"], ["stuck", "#e01e1e"], ["paused", "#14181d"], ["left", "#c5ccd4"],
].map(([name, colour]) => ({ name, colour }));
const LEFT = 11;

// By the value of PDSTAR_WAIT_. The other robot or the node follows.
const REASONS = [
  "", "has nowhere to go", "dwells at", "is paused", "is late on its way to", "waits for", "queues behind",
  "finds its goal taken by", "waits for a zone held by", "waits for the gate to", "waits for the closure of",
  "has no route to", "waits for its next move to be planned", "is in a standoff with", "is in a reported jam with",
];
const REASONS_ALONE = { 6: "queues", 14: "is in a reported jam" };

const stateOf = (status) => status & 15;
const headingOf = (status) => (status >> 4) & 7;
const freedomOf = (status) => (status >> 7) & 127;
const reasonOf = (status) => status >> 14;
const unfoldSign = (number) => (number % 2 ? -(number + 1) / 2 : number / 2);

class Numbers {
  static values = new Uint8Array(128);
  static {
    const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    [...letters].forEach((letter, value) => (Numbers.values[letter.charCodeAt(0)] = value));
  }

  constructor(text = "") {
    this.text = text;
    this.at = 0;
  }

  next() {
    for (let number = 0, weight = 1; ; weight *= 32) {
      const value = Numbers.values[this.text.charCodeAt(this.at++)];
      number += (value & 31) * weight;
      if (!(value & 32)) return number;
    }
  }

  *[Symbol.iterator]() {
    while (this.at < this.text.length) yield this.next();
  }

  pairs() {
    return Array.from(this, (first) => [first, this.next()]);
  }
}

// Each array has an entry for every robot in every frame.
function decodeSamples(text, robots, frameCount) {
  const numbers = new Numbers(text), count = robots * frameCount;
  const [nodes, goals, statuses, causes] = [0, 1, 2, 3].map(() => new Uint32Array(count));
  for (let i = 0; i < count; i++) {
    const code = numbers.next(), before = i < robots ? i : i - robots;
    nodes[i] = nodes[before] + unfoldSign(code >> 2);
    goals[i] = code & 2 ? numbers.next() : goals[before];
    statuses[i] = code & 1 ? numbers.next() : statuses[before];
    causes[i] = code & 1 ? numbers.next() : causes[before];
  }
  return { nodes, goals, statuses, causes };
}

// Where nodes are drawn, in units of about one step.
function gridLayout({ width, height, walls }) {
  return {
    width, height, walls: [...new Numbers(walls)],
    x: (node) => (node % width) + 0.5,
    y: (node) => Math.floor(node / width) + 0.5,
    name: (node) => `(${node % width}, ${Math.floor(node / width)})`,
  };
}

function roadmapLayout(data) {
  const edges = new Numbers(data.edges).pairs();
  let points = new Numbers(data.points).pairs().map((point) => point.map(unfoldSign));
  if (points.length === 0) {
    const turn = (2 * Math.PI) / data.nodes;
    points = Array.from({ length: data.nodes }, (_, node) => [Math.cos(node * turn), Math.sin(node * turn)]);
  }
  const lengths = edges.map(([a, b]) => Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]));
  const sorted = lengths.filter((length) => length > 0).sort((a, b) => a - b);
  const unit = (sorted[sorted.length >> 2] ?? 1) / 2;
  const [left, top] = [0, 1].map((axis) => points.reduce((least, p) => Math.min(least, p[axis]), Infinity));
  points = points.map(([x, y]) => [(x - left) / unit + 1, (y - top) / unit + 1]);
  const [width, height] = [0, 1].map((axis) => points.reduce((most, p) => Math.max(most, p[axis] + 1), 0));
  return {
    width, height, edges, points,
    x: (node) => points[node][0],
    y: (node) => points[node][1],
    name: (node) => `node ${node}`,
  };
}

function decodeRun(data) {
  const frames = new Numbers(data.frames).pairs().map(([tick, score]) => ({ tick, score }));
  const waits = new Numbers(data.waits).pairs();
  return {
    ...data, frames, waits,
    ...decodeSamples(data.samples, data.robots, frames.length),
    samples: undefined,
    layout: data.width ? gridLayout(data) : roadmapLayout(data),
    lastFrame: frames.length - 1,
    mostWaits: waits.reduce((most, [, count]) => Math.max(most, count), 0),
    closures: new Numbers(data.closures).pairs(),
  };
}

// The nodes that a robot went on to visit from this frame, until it reached its goal or the run ended.
function routeOf(run, robot, frame) {
  const goal = run.goals[frame * run.robots + robot], nodes = [];
  for (let later = frame; later <= run.lastFrame; later++) {
    const sample = later * run.robots + robot;
    // A thinned run may have no frame of the arrival itself.
    const hasArrived = run.nodes[sample] === goal || run.goals[sample] !== goal;
    nodes.push(hasArrived ? goal : run.nodes[sample]);
    if (hasArrived) return { nodes, ticks: run.frames[later].tick - run.frames[frame].tick };
  }
  return { nodes, ticks: null };
}

// Why a robot stands, then why the one that it waits for does, and so on.
function waitsOf(run, first, frame) {
  const waits = [], seen = new Set();
  for (let robot = first; robot !== null && !seen.has(robot); ) {
    const sample = frame * run.robots + robot, reason = reasonOf(run.statuses[sample]), cause = run.causes[sample];
    const other = cause % 2 ? (cause - 1) / 2 : null;
    const object = other !== null ? `robot ${other}` : cause ? run.layout.name(cause / 2 - 1) : "";
    const words = object ? `${REASONS[reason]} ${object}` : (REASONS_ALONE[reason] ?? REASONS[reason]);
    waits.push({ robot, text: reason ? words : "is moving" });
    seen.add(robot);
    robot = other;
  }
  return waits;
}

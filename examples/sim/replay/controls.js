// The controls, the panels and the chart.

const element = (id) => document.getElementById(id);
const grouped = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;

const run = decodeRun(JSON.parse(element("data").textContent));
const player = { time: 0, isPlaying: false, selected: null, clock: null, isDue: false }; // time is in frames
const scoreName = run.lifelong ? "goals done" : "arrived";

function describeRun() {
  const { tick, score } = run.frames[run.lastFrame], notes = [];
  document.title = `${run.files.join(", ")} - pdstar replay`;
  element("files").textContent = run.files.join(", ");
  element("figures").textContent =
    `${counted(run.robots, "robot")}, ${counted(tick, "tick")}, ${grouped(score)} ${scoreName}`;
  if (run.tickStride > 1) notes.push(`Thinned to one tick in ${run.tickStride}, to keep the page small.`);
  if (run.closureCount > run.closures.length)
    notes.push(`Only the first ${grouped(run.closures.length)} closures are shown.`);
  element("thinned").textContent = notes.join(" ");
  element("heat-scale").textContent =
    `Over the whole run, up to ${counted(run.mostWaits, "tick")} in one place.`;
  element("scrub").max = run.lastFrame;
  element("robot").max = run.robots - 1;
}

// A row for each state that the run has.
function makeLegend() {
  const occurs = STATES.map(() => false);
  for (let i = 0; i < run.statuses.length; i++) occurs[stateOf(run.statuses[i])] = true;
  return STATES.map(({ name, colour }, state) => {
    const [row, swatch, count] = ["li", "i", "output"].map((tag) => document.createElement(tag));
    swatch.style.background = colour;
    row.append(swatch, name, count);
    if (occurs[state]) element("legend").append(row);
    return count;
  });
}

function showRobot(frame) {
  element("details").hidden = player.selected === null;
  element("hint").hidden = player.selected !== null;
  if (player.selected === null) return element("why").replaceChildren();
  const sample = frame * run.robots + player.selected, { ticks } = routeOf(run, player.selected, frame);
  element("state").textContent = STATES[stateOf(run.statuses[sample])].name;
  element("place").textContent = run.layout.name(run.nodes[sample]);
  element("goal").textContent = run.layout.name(run.goals[sample]);
  element("route").textContent = ticks === null ? "unfinished" : counted(ticks, "tick");
  element("freedom").textContent = frame ? freedomOf(run.statuses[sample]) : "none yet";
  const lines = waitsOf(run, player.selected, frame).map(({ robot, text }) =>
    Object.assign(document.createElement("li"), { textContent: `Robot ${robot} ${text}.` }));
  element("why").replaceChildren(...(reasonOf(run.statuses[sample]) ? lines : []));
}

// Goals per tick, each averaged over a hundredth of the run.
// A scenario's score can fall, when a robot that had arrived makes way.
function goalRates() {
  const span = Math.ceil(run.frames.length / 100);
  return run.frames.map((_, frame) => {
    const first = run.frames[Math.max(0, frame - span)], last = run.frames[frame];
    return Math.max(0, last.score - first.score) / (last.tick - first.tick || 1);
  });
}

function drawChart(frame) {
  const canvas = element("chart"), context = prepareCanvas(canvas), { clientWidth, clientHeight } = canvas;
  for (let x = 0; x < clientWidth; x++) {
    const shown = Math.round((x / clientWidth) * run.lastFrame);
    const height = (rates[shown] / (peakRate || 1)) * clientHeight;
    context.fillStyle = shown <= frame ? "#6fa0e6" : "#d3d9e0";
    context.fillRect(x, clientHeight - height, 1, height);
  }
  element("rate").textContent =
    `Goals per tick: ${rates[frame].toFixed(2)} now, ${peakRate.toFixed(2)} at most`;
}

function render() {
  const frame = Math.floor(player.time), { tick, score } = run.frames[frame], counts = STATES.map(() => 0);
  view.draw(player.time, player.selected, element("heat").checked);
  drawChart(frame);
  showRobot(frame);
  for (const status of run.statuses.subarray(frame * run.robots, (frame + 1) * run.robots))
    counts[stateOf(status)]++;
  counts.forEach((count, state) => (legend[state].textContent = grouped(count)));
  element("scrub").value = frame;
  element("tick").textContent = `Tick ${grouped(tick)}: ${grouped(score)} ${scoreName}`;
  element("play").textContent = player.isPlaying ? "Pause" : "Play";
}

function animate(now) {
  player.isDue = false;
  if (player.isPlaying) {
    const ticks = ((now - (player.clock ?? now)) / 1000) * element("speed").value;
    player.time = Math.min(player.time + ticks / run.tickStride, run.lastFrame);
    player.isPlaying = player.time < run.lastFrame;
    player.clock = now;
  }
  render();
  if (player.isPlaying) redraw();
}

function redraw() {
  if (!player.isDue) requestAnimationFrame(animate);
  player.isDue = true;
}

function seek(frame) {
  player.isPlaying = false;
  player.time = Math.min(Math.max(Math.floor(frame), 0), run.lastFrame);
}

function togglePlay() {
  if (player.isPlaying) return seek(player.time);
  if (player.time === run.lastFrame) player.time = 0;
  Object.assign(player, { isPlaying: true, clock: null });
}

function select(robot) {
  player.selected = Number.isInteger(robot) && robot >= 0 && robot < run.robots ? robot : null;
}

function on(target, type, act) {
  target.addEventListener(type, (event) => (act(event), redraw()), { passive: false });
}

function listenToPointer(canvas) {
  const clickSlack = 4; // pixels
  let drag = null;
  on(canvas, "pointerdown", (event) => (drag = { x: event.clientX, y: event.clientY, distance: 0 }));
  window.addEventListener("pointermove", ({ clientX: x, clientY: y }) => {
    if (!drag) return;
    view.pan(x - drag.x, y - drag.y);
    drag = { x, y, distance: drag.distance + Math.hypot(x - drag.x, y - drag.y) };
    redraw();
  });
  on(window, "pointerup", () => {
    const box = canvas.getBoundingClientRect();
    if (drag?.distance < clickSlack) {
      select(view.robotAt(drag.x - box.left, drag.y - box.top, player.time));
      element("robot").value = player.selected ?? "";
    }
    drag = null;
  });
  on(canvas, "wheel", (event) => {
    event.preventDefault();
    view.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
  });
}

function handleKey(event) {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const isForField = event.target.matches?.(step ? "select, #robot, #scrub" : "select, button, #heat");
  if (isForField || (!step && event.key !== " ")) return;
  event.preventDefault();
  if (step) seek(player.time + step);
  else togglePlay();
}

function listenToControls() {
  on(element("play"), "click", togglePlay);
  on(element("scrub"), "input", (event) => seek(event.target.valueAsNumber));
  on(element("robot"), "input", (event) => select(event.target.valueAsNumber));
  on(element("zoom-in"), "click", () => view.zoom(1.5));
  on(element("zoom-out"), "click", () => view.zoom(1 / 1.5));
  on(element("fit"), "click", () => view.fit());
  on(window, "keydown", handleKey);
  element("heat").addEventListener("change", redraw);
  new ResizeObserver(() => {
    if (view.isFitted) view.fit();
    render();
  }).observe(element("floor"));
}

// As in replay.html#tick=120&robot=7&heat
function followLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  seek(Number(link.get("tick")) / run.tickStride || 0);
  select(parseInt(link.get("robot"), 10));
  element("robot").value = player.selected ?? "";
  element("heat").checked = link.has("heat");
}

describeRun();
const legend = makeLegend();
const rates = goalRates();
const peakRate = rates.reduce((most, rate) => Math.max(most, rate), 0);
const view = new FloorView(element("floor"), run);
listenToPointer(element("floor"));
listenToControls();
followLink();
render();

// Added to a replay page by test_replay.py, to work its controls as a user would.

const pageErrors = [];
window.addEventListener("error", (event) => pageErrors.push(event.message));

const shown = (id) => (render(), element(id).textContent);

function enter(id, value) {
  element(id).value = value;
  element(id).dispatchEvent(new Event("input"));
}

function onCanvas(node) {
  return [view.left + run.layout.x(node) * view.scale, view.top + run.layout.y(node) * view.scale];
}

function pointAt(kind, type, [x, y], more = {}) {
  const box = element("floor").getBoundingClientRect();
  const details = { clientX: box.left + x, clientY: box.top + y, bubbles: true, ...more };
  element("floor").dispatchEvent(new kind(type, details));
}

function drag(from, to) {
  pointAt(PointerEvent, "pointerdown", from);
  pointAt(PointerEvent, "pointermove", to);
  pointAt(PointerEvent, "pointerup", to);
}

const clickNode = (node) => drag(onCanvas(node), onCanvas(node));
const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));

function colourAt(node) {
  render();
  const [red, green, blue] = element("floor").getContext("2d").getImageData(...onCanvas(node), 1, 1).data;
  return "#" + ((1 << 24) | (red << 16) | (green << 8) | blue).toString(16).slice(1);
}

// Runs the page's animation for a time on a clock of our own.
function letPass(seconds) {
  const start = player.clock ?? 0;
  animate(start);
  animate(start + 1000 * seconds);
}

function report(probe) {
  const answer = { value: probe(), pageErrors };
  document.documentElement.textContent = `ANSWER ${encodeURIComponent(JSON.stringify(answer))} END`;
}

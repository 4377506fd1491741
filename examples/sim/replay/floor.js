// The picture of the floor.

// Gives a canvas one pixel for each of the screen's, and returns its context in CSS pixels.
function prepareCanvas(canvas) {
  const ratio = window.devicePixelRatio, context = canvas.getContext("2d");
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * ratio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  return context;
}

class FloorView {
  static OPEN = [255, 255, 255];
  static WALL = [180, 190, 201];
  static COOL = [255, 232, 176];
  static HOT = [179, 24, 31];
  static ROUTE = "#e8218f";
  static SMALLEST_DISC = 6; // pixels a step; below it robots are squares, which draw much faster

  constructor(canvas, run) {
    Object.assign(this, { canvas, run, layout: run.layout, backdrops: new Map() });
    this.fit();
  }

  fit() {
    const { clientWidth, clientHeight } = this.canvas, { width, height } = this.layout;
    this.scale = this.fittedScale = 0.96 * Math.min(clientWidth / width, clientHeight / height);
    this.left = (clientWidth - width * this.scale) / 2;
    this.top = (clientHeight - height * this.scale) / 2;
    this.isFitted = true;
  }

  pan(right, down) {
    this.left += right;
    this.top += down;
    this.isFitted = false;
  }

  // The point (x, y) of the canvas stays where it is.
  zoom(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const scale = Math.min(Math.max(this.scale * factor, this.fittedScale / 4), this.fittedScale + 200);
    const growth = scale / this.scale - 1;
    this.pan((this.left - x) * growth, (this.top - y) * growth);
    this.scale = scale;
  }

  // Between two frames a robot glides, unless ticks were left out between them.
  placeOf(robot, time) {
    const { run, layout } = this, frame = Math.floor(time), sample = frame * run.robots + robot;
    const part = run.tickStride === 1 ? time - frame : 0;
    const from = run.nodes[sample], to = part ? run.nodes[sample + run.robots] : from;
    return {
      x: layout.x(from) + (layout.x(to) - layout.x(from)) * part,
      y: layout.y(from) + (layout.y(to) - layout.y(from)) * part,
      status: run.statuses[sample],
    };
  }

  robotAt(x, y, time) {
    let nearest = null, reach = Math.max(0.6 * this.scale, 8);
    for (let robot = 0; robot < this.run.robots; robot++) {
      const place = this.placeOf(robot, time);
      const distance = Math.hypot(this.left + place.x * this.scale - x, this.top + place.y * this.scale - y);
      if (distance < reach && stateOf(place.status) !== LEFT) [nearest, reach] = [robot, distance];
    }
    return nearest;
  }

  // The square root keeps one very bad cell from washing out the rest.
  heatColour(waits) {
    const heat = Math.sqrt(waits / this.run.mostWaits);
    return FloorView.COOL.map((cool, i) => Math.round(cool + (FloorView.HOT[i] - cool) * heat));
  }

  // One pixel for each cell.
  paintGrid(showsHeat) {
    const { width, height, walls } = this.layout, image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const pixel = (colour) => new Uint32Array(Uint8Array.of(...colour, 255).buffer)[0];
    const colours = [pixel(FloorView.OPEN), pixel(FloorView.WALL)];
    let node = 0;
    walls.forEach((length, i) => pixels.fill(colours[i % 2], node, (node += length)));
    for (const [cell, waits] of showsHeat ? this.run.waits : []) pixels[cell] = pixel(this.heatColour(waits));
    const backdrop = Object.assign(document.createElement("canvas"), { width, height });
    backdrop.getContext("2d").putImageData(image, 0, 0);
    return backdrop;
  }

  drawGrid(context, showsHeat) {
    if (!this.backdrops.has(showsHeat)) this.backdrops.set(showsHeat, this.paintGrid(showsHeat));
    context.imageSmoothingEnabled = this.scale < 1;
    context.drawImage(this.backdrops.get(showsHeat), 0, 0);
  }

  // An edge has an arrowhead, so a two-way lane has two.
  traceRoadmap() {
    const { edges, points } = this.layout, lines = new Path2D(), discs = new Path2D();
    for (const [from, to] of edges) {
      const [x, y] = points[to], angle = Math.atan2(points[from][1] - y, points[from][0] - x);
      const around = (radius, turn) =>
        [x + radius * Math.cos(angle + turn), y + radius * Math.sin(angle + turn)];
      lines.moveTo(...points[from]);
      lines.lineTo(x, y);
      lines.moveTo(...around(0.62, 0.17));
      lines.lineTo(...around(0.45, 0));
      lines.lineTo(...around(0.62, -0.17));
    }
    for (const [x, y] of points) FloorView.traceDisc(discs, x, y, 0.45);
    return { lines, discs };
  }

  drawRoadmap(context, showsHeat) {
    this.roadmap ??= this.traceRoadmap();
    Object.assign(context, { lineWidth: 0.04, strokeStyle: "#566474", fillStyle: "#fff" });
    context.stroke(this.roadmap.lines);
    context.stroke(this.roadmap.discs);
    context.fill(this.roadmap.discs);
    for (const [node, waits] of showsHeat ? this.run.waits : []) {
      context.fillStyle = `rgb(${this.heatColour(waits)})`;
      context.beginPath();
      FloorView.traceDisc(context, ...this.layout.points[node], 0.45);
      context.fill();
    }
  }

  drawClosures(context, tick) {
    context.fillStyle = "#e01e1e88";
    for (const [node, lastTick] of this.run.closures) {
      if (tick <= lastTick - this.run.closureTicks) break;
      if (tick <= lastTick) context.fillRect(this.layout.x(node) - 0.5, this.layout.y(node) - 0.5, 1, 1);
    }
  }

  static traceDisc(path, x, y, radius) {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }

  isInView(x, y) {
    const left = this.left + x * this.scale, top = this.top + y * this.scale;
    return Math.max(-left, -top, left - this.size.x, top - this.size.y) < this.scale;
  }

  drawRobots(context, time, showsHeat) {
    const radius = Math.max(showsHeat ? 0.27 : 0.38, (showsHeat ? 0.75 : 1.25) / this.scale);
    const byState = STATES.map(() => []);
    for (let robot = 0; robot < this.run.robots; robot++) {
      const place = this.placeOf(robot, time);
      if (stateOf(place.status) !== LEFT && this.isInView(place.x, place.y))
        byState[stateOf(place.status)].push(place);
    }
    byState.forEach((places, state) => {
      context.fillStyle = STATES[state].colour;
      for (const { x, y } of places) {
        if (this.scale < FloorView.SMALLEST_DISC) {
          context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
        } else {
          context.beginPath();
          FloorView.traceDisc(context, x, y, radius);
          context.fill();
        }
      }
    });
    if (this.scale >= FloorView.SMALLEST_DISC) this.drawHeadings(context, byState.flat(), radius);
  }

  drawHeadings(context, places, radius) {
    context.fillStyle = "#fff";
    for (const { x, y, status } of places.filter((place) => headingOf(place.status))) {
      const angle = ((headingOf(status) - 1) * Math.PI) / 2, side = 0.5 * radius;
      context.fillRect(x + side * (Math.cos(angle) - 0.5), y + side * (Math.sin(angle) - 0.5), side, side);
    }
  }

  drawRoute(context, robot, time) {
    const { run, layout } = this, frame = Math.floor(time), { x, y } = this.placeOf(robot, time);
    const goal = run.goals[frame * run.robots + robot], radius = Math.max(0.5, 5 / this.scale);
    Object.assign(context, { strokeStyle: FloorView.ROUTE, lineJoin: "round" });
    context.lineWidth = Math.max(0.13, 2 / this.scale);
    context.beginPath();
    context.moveTo(x, y);
    for (const node of routeOf(run, robot, frame).nodes.slice(1))
      context.lineTo(layout.x(node), layout.y(node));
    FloorView.traceDisc(context, x, y, radius);
    context.rect(layout.x(goal) - radius, layout.y(goal) - radius, 2 * radius, 2 * radius);
    context.stroke();
  }

  // A line through the robots that this one waits for, in turn.
  drawWaits(context, first, time) {
    Object.assign(context, { strokeStyle: "#14181d", lineWidth: Math.max(0.08, 1.5 / this.scale) });
    context.beginPath();
    for (const { robot } of waitsOf(this.run, first, Math.floor(time))) {
      const { x, y } = this.placeOf(robot, time);
      context.lineTo(x, y);
    }
    context.stroke();
  }

  draw(time, selected, showsHeat) {
    const context = prepareCanvas(this.canvas);
    this.size = { x: this.canvas.clientWidth, y: this.canvas.clientHeight };
    context.transform(this.scale, 0, 0, this.scale, this.left, this.top);
    if (this.layout.walls) this.drawGrid(context, showsHeat);
    else this.drawRoadmap(context, showsHeat);
    this.drawClosures(context, this.run.frames[Math.floor(time)].tick);
    if (selected !== null) this.drawRoute(context, selected, time);
    this.drawRobots(context, time, showsHeat);
    if (selected !== null) this.drawWaits(context, selected, time);
  }
}

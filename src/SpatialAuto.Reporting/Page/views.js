"use strict";

/** Two stacked canvases: the picture, and above it the highlight, which is cheap to redraw. */
class View {
  constructor(element) {
    this.element = element;
    [this.picture, this.highlight] = [0, 1].map(() => element.appendChild(document.createElement("canvas")).getContext("2d"));
  }

  /** Clears a canvas and sets it to draw in the view's own coordinates. */
  prepare(context) {
    const { width, height } = this.element.getBoundingClientRect();
    const density = context.density = Math.max(2, devicePixelRatio); // Sharp enough to print.
    Object.assign(this, this.placement(width, height));
    Object.assign(context.canvas, { width: width * density, height: height * density });
    context.setTransform(density * this.scale, 0, 0, density * this.scale, density * this.left, density * this.top);
    context.lineJoin = "round";
    return context;
  }

  draw() { this.paint(this.prepare(this.picture)); }

  locate(event) {
    const box = this.element.getBoundingClientRect();
    return [(event.clientX - box.left - this.left) / this.scale, (event.clientY - box.top - this.top) / this.scale];
  }

  mark(area, neighbors) {
    const context = this.prepare(this.highlight);
    if (area === null) return;
    for (const [areas, color, width] of [[neighbors, "#fff", 3], [neighbors, "#222", 1.2], [[area], "#000", 4.5], [[area], "#ffd92f", 2.2]]) {
      context.beginPath();
      areas.forEach(each => this.trace(context, each, 1.5));
      Object.assign(context, { strokeStyle: color, lineWidth: width / this.scale }).stroke();
    }
  }

  dot(context, x, y, pixels) {
    context.moveTo(x + pixels / this.scale, y);
    context.arc(x, y, pixels / this.scale, 0, 2 * Math.PI);
  }

  /** The area whose point lies nearest, within ten pixels. */
  nearest(x, y, points, stride) {
    let best = null, least = (10 / this.scale) ** 2;
    for (let i = 0; i < points.length; i += stride) {
      const square = (points[i] - x) ** 2 + (points[i + 1] - y) ** 2;
      if (points[i] !== null && square < least) [best, least] = [i / stride, square];
    }
    return best;
  }
}

/** The areas' shapes, and the map's pan and zoom, which variables on the same shapes share. */
class Shapes {
  constructor({ rings, lines, ...frame }) {
    Object.assign(this, frame, { rings, lines: new Set(lines), boxes: new Float64Array(4 * rings.length) });
    rings.forEach((parts, area) => {
      let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
      for (const ring of parts) {
        for (let i = 0; i < ring.length; i += 2) {
          const x = ring[i] += i && ring[i - 2], y = ring[i + 1] += i && ring[i - 1];
          left = Math.min(left, x); right = Math.max(right, x); top = Math.min(top, y); bottom = Math.max(bottom, y);
        }
      }
      this.boxes.set([left, top, right, bottom], 4 * area);
    });
    this.hasPoints = rings.some(parts => parts[0]?.length === 2);
    this.reset();
  }

  reset() { Object.assign(this, { zoom: 1, x: this.width / 2, y: this.height / 2 }); }

  /** The left, top, right and bottom of some areas together. */
  around(areas) {
    return [0, 1, 2, 3].map(side => areas.reduce((edge, area) => (side < 2 ? Math.min : Math.max)(edge, this.boxes[4 * area + side]), this.boxes[4 * areas[0] + side]));
  }

  distanceToLine(area, x, y) {
    let least = Infinity;
    for (const line of this.rings[area]) {
      for (let i = 2; i < line.length; i += 2) {
        const dx = line[i] - line[i - 2], dy = line[i + 1] - line[i - 1];
        const share = Math.min(1, Math.max(0, ((x - line[i - 2]) * dx + (y - line[i - 1]) * dy) / (dx * dx + dy * dy || 1)));
        least = Math.min(least, Math.hypot(line[i - 2] + share * dx - x, line[i - 1] + share * dy - y));
      }
    }
    return least;
  }

  contains(area, x, y) {
    let inside = false;
    for (const ring of this.rings[area]) {
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        const crosses = (ring[i + 1] > y) !== (ring[j + 1] > y);
        if (crosses && x < ring[i] + (ring[j] - ring[i]) * (y - ring[i + 1]) / (ring[j + 1] - ring[i + 1])) inside = !inside;
      }
    }
    return inside;
  }
}

class MapView extends View {
  /** A place is the areas of one local cluster. The spots are drawn over the values. */
  constructor(element, shapes, places, { spots, findings }) {
    super(element);
    Object.assign(this, { shapes, findings, chosen: null, places: [...places.values()].map(areas => ({ areas, box: shapes.around(areas) })) });
    this.spots = spots.map(spot => ({ ...spot, box: shapes.around(spot.areas) }));
  }

  /** Where points overlap, the layer says which go on top. */
  show({ classes, colors, paintOrder }, marksPlaces) {
    Object.assign(this, { classes, colors, marksPlaces, order: [...classes.keys()] });
    if (this.shapes.hasPoints) this.order.sort((a, b) => paintOrder.indexOf(classes[a]) - paintOrder.indexOf(classes[b]));
  }

  /** A color mixed with white, of which this share is left. */
  static fade(color, share) {
    const channel = start => Math.round(255 - share * (255 - parseInt(color.slice(start, start + 2), 16)));
    return `#${[1, 3, 5].map(start => channel(start).toString(16).padStart(2, "0")).join("")}`;
  }

  placement(width, height) {
    const { shapes } = this, scale = shapes.zoom * Math.min(width / shapes.width, height / shapes.height);
    return { scale, left: width / 2 - scale * shapes.x, top: height / 2 - scale * shapes.y, width, height, span: 1.4 * Math.sqrt(shapes.width * shapes.height) * scale / shapes.zoom };
  }

  trace(context, area, extra = 0) {
    const radius = Math.min(5, Math.max(0.8, 0.2 * this.span * Math.sqrt(this.shapes.zoom / this.classes.length)));
    for (const ring of this.shapes.rings[area]) {
      if (ring.length === 2) {
        this.dot(context, ring[0], ring[1], radius + extra);
        continue;
      }
      context.moveTo(ring[0], ring[1]);
      for (let i = 2; i < ring.length; i += 2) context.lineTo(ring[i], ring[i + 1]);
      if (!this.shapes.lines.has(area)) context.closePath();
    }
  }

  paint(context) {
    const chosen = this.marksPlaces ? null : this.chosen;
    this.isCrowded = this.classes.length / this.shapes.zoom ** 2 > 4000;
    if (chosen) this.paintChosen(context, chosen);
    else this.paintAreas(context, this.order, 1);
    if (this.marksPlaces) this.places.forEach(place => this.keepVisible(context, place, 1 / this.scale));
    const overlay = new SpotOverlay(this, context);
    overlay.drawScaleBar();
    if (!this.marksPlaces) overlay.drawSpots(this.spots, chosen);
  }

  /** Paints those in view, with this share of their color. */
  paintAreas(context, areas, strength) {
    const { boxes, hasPoints } = this.shapes, pixel = 1 / this.scale, crowded = this.isCrowded;
    const [left, top, right, bottom] = [-this.left, -this.top, this.width - this.left, this.height - this.top].map(edge => edge * pixel);
    const colors = this.colors.map(color => MapView.fade(color, strength)), border = MapView.fade("#8c8c8c", strength);
    for (const area of areas) {
      const i = 4 * area;
      if (boxes[i] > right || boxes[i + 2] < left || boxes[i + 1] > bottom || boxes[i + 3] < top) continue;
      const color = context.fillStyle = colors[this.classes[area]];
      const width = boxes[i + 2] - boxes[i], height = boxes[i + 3] - boxes[i + 1];
      if (crowded && !hasPoints && !this.shapes.lines.size && width + height < 6 * pixel) {
        context.fillRect(boxes[i], boxes[i + 1], width + pixel / 2, height + pixel / 2); // At a pixel or two, a box looks the same and is far faster.
        continue;
      }
      context.beginPath();
      this.trace(context, area);
      if (this.shapes.lines.has(area)) {
        this.strokeLine(context, color, (crowded ? 1 : 3) * pixel);
        continue;
      }
      context.fill("evenodd");
      Object.assign(context, { strokeStyle: crowded ? color : border, lineWidth: (hasPoints ? 0.6 : 0.3) * pixel }).stroke();
    }
  }

  /** The members in full color on a faded map, with the findings behind them. */
  paintChosen(context, spot) {
    const pixel = 1 / this.scale, color = SpotOverlay.colors.finding;
    const areasOf = kind => spot.findings.map(index => this.findings[index]).filter(finding => finding.kind === kind).flatMap(finding => finding.areas);
    const inOrder = areas => { const wanted = new Set(areas); return this.order.filter(area => wanted.has(area)); };
    this.paintAreas(context, this.order, 0.25);

    // Stroking every border of a region and then painting its areas again leaves only the outer edge.
    const scanned = inOrder(areasOf("scan"));
    context.beginPath();
    scanned.forEach(area => this.trace(context, area));
    Object.assign(context, { strokeStyle: color, lineWidth: (this.shapes.hasPoints ? 2 : 7) * pixel }).stroke();
    if (!this.shapes.hasPoints) this.coverSeams(context, scanned, 0.45);
    this.paintAreas(context, scanned, 0.45);
    this.paintAreas(context, inOrder(spot.areas), 1);

    const markAll = (areas, radius) => {
      context.beginPath();
      areas.map(area => this.shapes.around([area])).forEach(([left, top, right, bottom]) => this.dot(context, (left + right) / 2, (top + bottom) / 2, radius));
    };
    markAll(areasOf("local"), this.isCrowded ? 1 : 2);
    Object.assign(context, { fillStyle: color, strokeStyle: "#fff", lineWidth: 0.7 * pixel }).fill();
    context.stroke();
    markAll(areasOf("outlier"), 7);
    Object.assign(context, { strokeStyle: "#fff", lineWidth: 3.5 * pixel }).stroke();
    Object.assign(context, { strokeStyle: color, lineWidth: 2 * pixel }).stroke();
  }

  /** Without this, what lies beneath shows through the joints between areas. */
  coverSeams(context, areas, strength) {
    const colors = this.colors.map(color => MapView.fade(color, strength));
    for (const area of areas) {
      context.beginPath();
      this.trace(context, area);
      Object.assign(context, { strokeStyle: colors[this.classes[area]], lineWidth: 1.6 / this.scale }).stroke();
    }
  }

  /** A dark edge keeps a pale line visible. */
  strokeLine(context, color, width) {
    Object.assign(context, { strokeStyle: "#8c8c8c", lineWidth: 1.3 * width }).stroke();
    Object.assign(context, { strokeStyle: color, lineWidth: width }).stroke();
  }

  /** A small place gets a dot. A larger one is outlined in its own color, so that no neighbor's border hides it. */
  keepVisible(context, { areas, box: [left, top, right, bottom] }, pixel) {
    const color = this.colors[this.classes[areas[0]]], radius = this.places.length > 100 ? 2.5 : 5;
    context.beginPath();
    if (Math.max(right - left, bottom - top) > 2 * radius * pixel) {
      areas.filter(area => this.classes[area] === this.classes[areas[0]]).forEach(area => this.trace(context, area));
      return Object.assign(context, { strokeStyle: color, lineWidth: 0.8 * pixel }).stroke();
    }
    this.dot(context, (left + right) / 2, (top + bottom) / 2, radius);
    Object.assign(context, { fillStyle: color, strokeStyle: "#222", lineWidth: radius / 6 * pixel }).fill();
    context.stroke();
  }

  find(x, y) {
    const { boxes, lines } = this.shapes;
    if (lines.size) return [...lines].find(area => this.shapes.distanceToLine(area, x, y) < 5 / this.scale) ?? null;
    for (let i = 0; i < boxes.length; i += 4) {
      if (x >= boxes[i] && x <= boxes[i + 2] && y >= boxes[i + 1] && y <= boxes[i + 3] && this.shapes.contains(i / 4, x, y)) return i / 4;
    }
    return this.shapes.hasPoints ? this.nearest(x, y, boxes, 4) : null;
  }
}

/** Points over an SVG chart, in the SVG's coordinates, colored by cluster. */
class ScatterView extends View {
  constructor(element, points, { classes, colors }) {
    super(element);
    Object.assign(this, { points, classes, colors, radius: classes.length > 3000 ? 1.2 : 3.2 });
  }

  placement(width) { return { scale: width / this.element.querySelector("svg").viewBox.baseVal.width, left: 0, top: 0 }; }

  trace(context, area, extra = 0) {
    if (this.points[2 * area] !== null) this.dot(context, this.points[2 * area], this.points[2 * area + 1], this.radius + extra);
  }

  paint(context) {
    const crowded = this.radius < 2, side = 1.6 / this.scale;
    Object.assign(context, { strokeStyle: "#555", lineWidth: 0.5 / this.scale });
    for (const significant of [false, true]) { // Significant areas go on top.
      this.classes.forEach((kind, area) => {
        if ((kind > 0) !== significant || this.points[2 * area] === null) return;
        context.fillStyle = significant ? this.colors[kind] : "#bdbdbd99";
        if (crowded) return context.fillRect(this.points[2 * area] - side / 2, this.points[2 * area + 1] - side / 2, side, side);
        context.beginPath();
        this.trace(context, area);
        context.fill();
        context.stroke();
      });
    }
  }

  find(x, y) { return this.nearest(x, y, this.points, 2); }
}

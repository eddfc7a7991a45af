
/** Stands in for a canvas and writes SVG elements instead, so that a saved figure is the one on the screen. */
class SvgContext {
  static namespace = "http://www.w3.org/2000/svg";

  constructor(parent) {
    Object.assign(this, { parent, density: 1, path: [], dashes: [], scale: 1, left: 0, top: 0 });
  }

  static add(parent, tag, attributes) {
    const element = parent.appendChild(document.createElementNS(SvgContext.namespace, tag));
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    return element;
  }

  static round(value) { return Math.round(100 * value) / 100; }

  setTransform(scale, skewY, skewX, scaleY, left, top) { Object.assign(this, { scale, left, top }); }
  setLineDash(dashes) { this.dashes = dashes; }
  at(x, y) { return `${SvgContext.round(this.left + this.scale * x)} ${SvgContext.round(this.top + this.scale * y)}`; }
  beginPath() { Object.assign(this, { path: [], filled: null }); }
  moveTo(x, y) { this.path.push(`M${this.at(x, y)}`); }
  lineTo(x, y) { this.path.push(`L${this.at(x, y)}`); }
  closePath() { this.path.push("z"); }

  /** Only whole circles are drawn. */
  arc(x, y, radius) {
    const size = SvgContext.round(radius * this.scale), half = `A${size} ${size} 0 1 1 `;
    this.path.push(`M${this.at(x + radius, y)}${half}${this.at(x - radius, y)}${half}${this.at(x + radius, y)}z`);
  }

  rect(x, y, width, height) {
    this.path.push(`M${this.at(x, y)}L${this.at(x + width, y)}L${this.at(x + width, y + height)}L${this.at(x, y + height)}z`);
  }

  fillRect(...box) {
    this.beginPath();
    this.rect(...box);
    this.fill();
  }

  /** Editors do not all read a color with its opacity, so the two are written apart. */
  fill(rule = "nonzero") {
    this.filled = SvgContext.add(this.parent, "path", { d: this.path.join(""), fill: this.fillStyle.slice(0, 7), "fill-rule": rule });
    if (this.fillStyle.length > 7) this.filled.setAttribute("fill-opacity", SvgContext.round(parseInt(this.fillStyle.slice(7), 16) / 255));
  }

  /** The first stroke of a filled path shares its element. */
  stroke() {
    const element = this.filled ?? SvgContext.add(this.parent, "path", { d: this.path.join(""), fill: "none" });
    this.filled = null;
    element.setAttribute("stroke", this.strokeStyle);
    element.setAttribute("stroke-width", SvgContext.round(this.lineWidth * this.scale));
    if (this.dashes.length) element.setAttribute("stroke-dasharray", this.dashes.join(" "));
  }

  fillText(text, x, y) { this.text(text, x, y, { fill: this.fillStyle }); }
  strokeText(text, x, y) { this.text(text, x, y, { fill: "none", stroke: this.strokeStyle, "stroke-width": this.lineWidth }); }

  text(text, x, y, paint) {
    const anchor = { left: "start", center: "middle", right: "end" }[this.textAlign], [, bold, size] = this.font.match(/^(bold )?(\d+)px/);
    const font = { "font-size": size, "font-weight": bold ? "bold" : "normal", "text-anchor": anchor };
    const element = SvgContext.add(this.parent, "text", { x: SvgContext.round(x), y: SvgContext.round(y), ...font, ...paint });
    element.textContent = String(text).replace(/[\x00-\x1f\ufffe\uffff]/g, " "); // XML has no place for these.
  }
}

/** A figure as a file of its own, built from the top down: a title, the picture, a legend and captions. */
class SavedFigure {
  static margin = 12;
  static lineHeight = 19;

  constructor(width) {
    this.root = document.createElementNS(SvgContext.namespace, "svg");
    Object.assign(this, { width, y: 4, context: new SvgContext(this.root) });
    SvgContext.add(this.root, "rect", { width: "100%", height: "100%", fill: "#fff" });
  }

  write(text, size, color) {
    const lines = [];
    for (const word of text.split(" ").filter(Boolean)) {
      if (lines.length && textWidth(`${lines.at(-1)} ${word}`, size) <= this.width) lines.push(`${lines.pop()} ${word}`);
      else lines.push(word);
    }
    Object.assign(this.context, { font: `${size}px`, fillStyle: color, textAlign: "left" });
    lines.forEach(line => this.context.fillText(line, SavedFigure.margin, this.y += size + 5));
  }

  /** Adds a window, which clips what is drawn in it. */
  addWindow(height) {
    const window = SvgContext.add(this.root, "svg", { x: SavedFigure.margin, y: this.y + 8, width: this.width, height });
    this.y += height + 10;
    return window;
  }

  addLegend(items) {
    const { context } = this, { margin, lineHeight } = SavedFigure;
    let x = Infinity;
    for (const item of items) {
      const { side } = item.dataset, markWidth = side ? 48 : 18, width = markWidth + textWidth(item.textContent, 12) + 10;
      if (x + width > this.width + margin) {
        x = margin;
        this.y += lineHeight;
      }
      context.beginPath();
      if (side) {
        context.moveTo(x + 21, this.y - 4);
        context.lineTo(x + 43, this.y - 4);
        SpotOverlay.stroke(context, side === "hot", true);
        SpotOverlay.badge(context, x + 9, this.y - 4, side === "hot", "");
      } else {
        const fill = item.firstChild.style.backgroundColor;
        SvgContext.add(this.root, "rect", { x, y: this.y - 11, width: 13, height: 13, fill, stroke: "#888", "stroke-width": 0.5 });
      }
      Object.assign(context, { font: "12px", fillStyle: "#222", textAlign: "left" }).fillText(item.textContent, x + markWidth, this.y);
      x += width;
    }
  }

  download(name) {
    const width = Math.ceil(this.width + 2 * SavedFigure.margin), height = Math.ceil(this.y + SavedFigure.margin);
    const attributes = { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": SpotOverlay.font, "stroke-linejoin": "round" };
    Object.entries(attributes).forEach(([key, value]) => this.root.setAttribute(key, value));
    const href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(this.root)], { type: "image/svg+xml" }));
    Object.assign(document.createElement("a"), { href, download: `${name.toLowerCase().match(/[a-z]+/g).join("-")}.svg` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000); // The browser may still be asking where to put it.
  }
}

function saveMap(figure, map, heading) {
  const saved = new SavedFigure(map.width), key = figure.querySelector(".key:not([hidden])");
  saved.write(heading, 15, "#222");
  const context = new SvgContext(saved.addWindow(map.height));
  context.setTransform(map.scale, 0, 0, map.scale, map.left, map.top);
  map.paint(context);
  saved.write(key.querySelector(".name").textContent, 13, "#222");
  saved.addLegend(key.querySelectorAll("li"));
  figure.querySelectorAll(".key:not([hidden]) > .aside, :scope > .aside:not([hidden])").forEach(note => saved.write(note.textContent, 12, "#555"));
  saved.download("map");
}

/** The view is that of the chart's points, if it has any. */
function saveChart(figure, view) {
  const chart = figure.querySelector("svg"), { width, height } = chart.viewBox.baseVal, title = figure.querySelector("figcaption b").textContent;
  const saved = new SavedFigure(width);
  saved.write(title, 15, "#222");
  const window = saved.addWindow(height);
  window.append(...chart.cloneNode(true).childNodes);
  view?.paint(new SvgContext(window));
  saved.write(figure.querySelector("figcaption span").textContent, 12, "#555");
  saved.download(title);
}

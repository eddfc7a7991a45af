
/** Draws spots and the scale bar over a map, in pixels. Hot is a solid line and a disc, and cold a dashed line and a square. */
class SpotOverlay {
  static colors = { hot: "#67000d", cold: "#08519c", finding: "#7a0177" };
  static font = "Helvetica, Arial, 'Noto Sans CJK JP', sans-serif";

  // In pixels. A smaller spot gets a ring, and only a larger one has room for its number.
  static tiny = 9;
  static roomy = 70;
  static badgeRadius = 9;

  constructor(map, context) {
    Object.assign(this, { map, context, taken: [] });
    context.setTransform(context.density, 0, 0, context.density, 0, 0);
  }

  static stroke(context, isHot, isBold) {
    if (isBold) Object.assign(context, { strokeStyle: "#fff", lineWidth: 3.8 }).stroke();
    context.setLineDash(isHot ? [] : [5, 3]);
    Object.assign(context, { strokeStyle: isHot ? "#000" : SpotOverlay.colors.cold, lineWidth: isBold ? 1.9 : 0.8 }).stroke();
    context.setLineDash([]);
  }

  static badge(context, x, y, isHot, number) {
    const { badgeRadius: radius, colors, font } = SpotOverlay;
    context.beginPath();
    if (isHot) context.arc(x, y, radius, 0, 2 * Math.PI);
    else context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
    Object.assign(context, { fillStyle: isHot ? colors.hot : "#fff", strokeStyle: isHot ? "#fff" : colors.cold, lineWidth: 1.4 }).fill();
    context.stroke();
    Object.assign(context, { fillStyle: isHot ? "#fff" : colors.cold, textAlign: "center", font: `bold ${number > 99 ? 9 : 11}px ${font}` });
    context.fillText(number, x, y + 4);
  }

  place(x, y) { return [this.map.left + this.map.scale * x, this.map.top + this.map.scale * y]; }

  sizeOf({ box: [left, top, right, bottom] }) { return this.map.scale * Math.max(right - left, bottom - top); }

  /** A chosen spot is drawn alone. Otherwise the lesser spots get their numbers as zooming makes room for them. */
  drawSpots(spots, chosen) {
    const shown = chosen ? [chosen] : spots, isBold = spot => spot.isLeading || spot === chosen;
    for (const bold of [false, true]) shown.filter(spot => isBold(spot) === bold).forEach(spot => this.outline(spot, bold));
    const hasRoom = spot => this.map.shapes.zoom > 1 && this.sizeOf(spot) > SpotOverlay.roomy / 2;
    shown.filter(spot => isBold(spot) || hasRoom(spot)).sort((a, b) => a.rank - b.rank).forEach(spot => this.label(spot, spot.isNamed || spot === chosen));
  }

  outline(spot, isBold) {
    const { context } = this, isTiny = this.sizeOf(spot) < SpotOverlay.tiny;
    if (isTiny && !isBold) return;
    context.beginPath();
    if (isTiny) context.arc(...this.place(...spot.anchor), SpotOverlay.tiny, 0, 2 * Math.PI);
    for (const line of isTiny ? [] : spot.lines) {
      let x = line[0], y = line[1];
      context.moveTo(...this.place(x, y));
      for (let i = 2; i < line.length; i += 2) context.lineTo(...this.place(x += line[i], y += line[i + 1]));
    }
    SpotOverlay.stroke(context, spot.isHot, isBold);
  }

  *candidates([x, y], size) {
    const { tiny, roomy, badgeRadius } = SpotOverlay, nearest = Math.min(roomy / 3, Math.max(tiny, size / 2)) + 1.5 * badgeRadius;
    if (size > roomy && !this.map.shapes.hasPoints) yield [x, y];
    for (let ring = 0; ring < 3; ring++) {
      const distance = nearest + 2 * badgeRadius * ring;
      for (let turn = -1; turn < 7; turn++) yield [x + distance * Math.cos(turn * Math.PI / 4), y + distance * Math.sin(turn * Math.PI / 4)];
    }
  }

  isFree([left, top, right, bottom]) {
    const isInView = left >= 0 && top >= 0 && right <= this.map.width && bottom <= this.map.height;
    return isInView && !this.taken.some(box => left < box[2] && right > box[0] && top < box[3] && bottom > box[1]);
  }

  /** Takes the nearest free place around the spot's first area, and points to that. A name that fits nowhere gives way to the bare number. */
  label(spot, isNamed) {
    const { context } = this, anchor = this.place(...spot.anchor), reach = SpotOverlay.badgeRadius + 1;
    const nameWidth = isNamed ? textWidth(spot.name, 12) + 6 : 0;
    for (const [x, y] of this.candidates(anchor, this.sizeOf(spot))) {
      const isLeft = x < anchor[0] - 1, box = [x - reach - (isLeft ? nameWidth : 0), y - reach, x + reach + (isLeft ? 0 : nameWidth), y + reach];
      if (!this.isFree(box)) continue;
      this.taken.push(box);
      context.beginPath();
      context.moveTo(...anchor);
      context.lineTo(x, y);
      this.strokeWithHalo(1);
      SpotOverlay.badge(context, x, y, spot.isHot, spot.number);
      if (isNamed) this.write(spot.name, x + (isLeft ? -1 : 1) * (reach + 2), y + 4, isLeft ? "right" : "left", "bold 12px");
      return;
    }
    if (isNamed) this.label(spot, false);
  }

  /** The longest round length within a fifth of the view. */
  drawScaleBar() {
    const { context, map } = this, { perStep, isMetric, scaleHolds } = map.shapes, perPixel = perStep / map.scale;
    const longest = map.width / 5 * perPixel, power = 10 ** Math.floor(Math.log10(longest));
    const length = power * ([5, 2].find(digit => digit * power <= longest) ?? 1);
    const [figure, unit] = !isMetric ? [length, length === 1 ? "map unit" : "map units"] : length >= 1000 ? [length / 1000, "km"] : [length, "m"];
    const text = `${figure.toLocaleString("en-US", { maximumSignificantDigits: 1 })} ${unit}${scaleHolds}`;
    const left = 10, right = left + length / perPixel, y = map.height - 9;
    context.beginPath();
    context.moveTo(left, y - 5);
    [[left, y], [right, y], [right, y - 5]].forEach(corner => context.lineTo(...corner));
    this.strokeWithHalo(1.2);
    this.write(text, left + 4, y - 7, "left", "11px");
    this.taken.push([0, y - 20, Math.max(right, left + textWidth(text, 11)), map.height]);
  }

  strokeWithHalo(width) {
    Object.assign(this.context, { strokeStyle: "#fff", lineWidth: width + 1.6 }).stroke();
    Object.assign(this.context, { strokeStyle: "#222", lineWidth: width }).stroke();
  }

  write(text, x, y, textAlign, size) {
    Object.assign(this.context, { font: `${size} ${SpotOverlay.font}`, textAlign, strokeStyle: "#fff", lineWidth: 3.5, fillStyle: "#222" });
    this.context.strokeText(text, x, y);
    this.context.fillText(text, x, y);
  }
}

/** About how wide a text is. Characters from the CJK blocks on are square. */
function textWidth(text, size) {
  return size * [...text].reduce((sum, letter) => sum + (letter >= "\u2e80" ? 1 : 0.55), 0);
}

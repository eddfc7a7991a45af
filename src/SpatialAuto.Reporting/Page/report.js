// Links the map, places, charts and table: whatever is pointed at in one is highlighted in all.
const byId = id => document.getElementById(id);
const { outlines, panels } = JSON.parse(byId("data").textContent), allShapes = outlines.map(outline => new Shapes(outline));
const main = document.querySelector("main");
const markup = [[...main.children], ...[...document.querySelectorAll("template")].map(template => [...template.content.children])];
let data, columns, shapes, places, map, views, table;
let selected = null, shown = null, drag = null, redrawPending = new Set();

function showPanel(index) {
  main.replaceChildren(...markup[index].map(element => element.cloneNode(true)));
  document.title = main.querySelector("h1").textContent;
  data = panels[index];
  const clusters = data.layers[1];
  const numbers = { [data.heading]: data.x, Smoothed: data.smoothed, Score: data.score, Lag: data.lag, Statistic: data.value, z: data.z, p: data.p, "Adjusted p": data.adjusted };
  columns = [
    { title: "Id", values: data.id },
    ...(data.label ? [{ title: "Name", values: data.label }] : []),
    ...(data.spots.length ? [spotColumn()] : []),
    ...Object.entries(numbers).filter(([title, values]) => title === "p" || values?.some(value => value !== null))
      .map(([title, values]) => ({ title, values, numeric: true })),
    { title: "Cluster", values: clusters.classes.map(kind => clusters.labels[kind]) },
  ];
  shapes = allShapes[data.outline];
  places = new Map();
  data.place.forEach((place, area) => place && (places.get(place) ?? places.set(place, []).get(place)).push(area));
  map = new MapView(byId("map"), shapes, places, data);
  views = [map, ...["scatter", "funnel"].filter(name => data[name]).map(name => new ScatterView(byId(name), data[name], clusters))];
  table = new AreaTable(byId("areas"), columns, clusters);
  selected = shown = null;
  byId("details").hidden = true;
  redrawPending.clear();
  views.forEach(listenToPointer);
  listenToControls();
  showLayer(Number(main.querySelector("[name=layer]:checked").value));
  redraw(views);
}

/** Each area's spot. Its keys sort the spots by number, and their members from the greatest excess down. */
function spotColumn() {
  const values = data.id.map(() => null), keys = [...values];
  let position = 0;
  for (const spot of data.spots) {
    for (const area of spot.areas) {
      values[area] = `${spot.number} ${spot.isHot ? "hot" : "cold"}`;
      keys[area] = position++;
    }
  }
  return { title: "Spot", values, keys, numeric: true };
}

function showLayer(layer) {
  const showsLocalTest = layer === 1 || layer === 2;
  map.show(data.layers[layer], showsLocalTest);
  if (showsLocalTest && map.chosen) reset();
  if (byId("spot-list")) {
    byId("spot-list").hidden = showsLocalTest;
    byId("cluster-list").hidden = !showsLocalTest;
  }
  main.querySelectorAll(".key").forEach((key, index) => key.hidden = index !== layer);
  redraw([map]);
}

function highlight(area) {
  const neighbors = (shown = area) === null ? [] : data.neighbors[area];
  [...views, table].forEach(view => view.mark(area, neighbors));
}

function describe(area) {
  const line = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });
  byId("details").replaceChildren(line("b", data.label?.[area] || data.id[area]), ...columns
    .filter(column => column.title !== "Name" && column.values[area] !== null)
    .map(column => {
      const row = document.createElement("div");
      row.append(line("span", column.title), line("span", AreaTable.format(column.values[area])));
      return row;
    }));
}

/** Shows the area under the pointer beside it, or else the selected one in a corner. */
function point(area, event) {
  const wanted = area ?? selected, details = byId("details");
  if (wanted !== shown) highlight(wanted);
  if (details.hidden = wanted === null) return;
  describe(wanted);
  const [x, y] = area === null ? [innerWidth, innerHeight] : [event.clientX, event.clientY];
  const beside = (at, size, limit) => `${Math.max(0, at + size + 32 > limit ? at - size - 24 : at + 16)}px`;
  Object.assign(details.style, { left: beside(x, details.offsetWidth, innerWidth), top: beside(y, details.offsetHeight, innerHeight) });
}

function select(area, event) {
  selected = area === selected ? null : area;
  if (selected !== null) table.reveal(selected);
  point(event ? area : null, event);
}

function redraw(which) {
  if (!redrawPending.size) {
    requestAnimationFrame(() => {
      redrawPending.forEach(view => view.draw());
      redrawPending.clear();
      highlight(shown);
      document.body.dataset.drawn = "true";
    });
  }
  which.forEach(view => redrawPending.add(view));
}

function zoom(factor, center = [shapes.x, shapes.y]) {
  shapes.zoom = Math.min(256, Math.max(1 / 16, shapes.zoom * factor));
  [shapes.x, shapes.y] = center;
  redraw([map]);
}

function reset() {
  main.querySelectorAll(".places button").forEach(button => button.ariaPressed = "false");
  if (map.chosen) choose(null);
  shapes.reset();
  redraw([map]);
}

/** Shows a spot's members and findings on the map and in the table, or with null all areas again. */
function choose(spot) {
  const marks = { scan: "a purple edge, the scan's region", local: "purple dots, a local cluster", outlier: "a purple ring, an outlier" };
  map.chosen = spot;
  table.limitTo(spot?.areas ?? null);
  byId("chosen-key").hidden = byId("all-areas").hidden = !spot;
  if (!spot) return;
  const kinds = new Set(spot.findings.map(index => data.findings[index].kind));
  byId("chosen-key").textContent = `Spot ${spot.number} is in full color. Behind it: ${[...kinds].map(kind => marks[kind]).join("; ")}.`;
  byId("all-areas").textContent = `Spot ${spot.number} only: show all`;
}

/** Zooms to a spot or a local cluster, with what lies behind it and its neighbors. A second click zooms back out. */
function visit(button) {
  const wasVisited = button.ariaPressed === "true", spot = map.spots[button.dataset.spot];
  reset();
  if (wasVisited) return;
  button.ariaPressed = "true";
  if (spot) choose(spot);
  else if (!map.marksPlaces) main.querySelector('[name=layer][value="1"]').click();
  const areas = spot ? [...spot.areas, ...spot.findings.flatMap(index => data.findings[index].areas)] : places.get(Number(button.dataset.place));
  const [left, top, right, bottom] = shapes.around(areas), [west, north, east, south] = shapes.around([...areas, ...areas.flatMap(area => data.neighbors[area])]);
  const fitting = Math.min(map.width / (east - west), map.height / (south - north)) / map.placement(map.width, map.height).scale;
  const closest = 24; // Any closer, and a few points would show nothing of where they are.
  if (fitting > 1.3) zoom(Math.min(closest, fitting / 1.3), [(left + right) / 2, (top + bottom) / 2]);
  map.element.scrollIntoView({ block: "nearest" });
}

function save(figure) {
  const view = views.find(each => figure.contains(each.element));
  if (view === map) saveMap(figure, map, document.title);
  else saveChart(figure, view);
}

function listenToPointer(view) {
  const under = event => view.find(...view.locate(event));
  view.element.onpointermove = event => {
    if (!drag || !event.buttons || view !== map) return point(under(event), event);
    const [dx, dy] = [event.clientX - drag.clientX, event.clientY - drag.clientY];
    if (drag.moved ||= Math.hypot(dx, dy) > 4) zoom(1, [drag.x - dx / view.scale, drag.y - dy / view.scale]);
  };
  view.element.onpointerdown = ({ clientX, clientY }) => { drag = { clientX, clientY, x: shapes.x, y: shapes.y, moved: false }; };
  view.element.onpointerleave = () => point(null);
  view.element.onclick = event => drag?.moved || select(under(event), event);
}

function steer(event) {
  const step = map.width / 8 / map.scale;
  const move = { ArrowLeft: [1, -1, 0], ArrowRight: [1, 1, 0], ArrowUp: [1, 0, -1], ArrowDown: [1, 0, 1], "+": [2, 0, 0], "=": [2, 0, 0], "-": [0.5, 0, 0] }[event.key];
  if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  zoom(move[0], [shapes.x + move[1] * step, shapes.y + move[2] * step]);
}

function listenToControls() {
  const rowUnder = event => event.target.closest("tr") ? Number(event.target.closest("tr").dataset.area) : null;
  Object.assign(table.element.tBodies[0], {
    onpointermove: event => point(rowUnder(event), event),
    onpointerleave: () => point(null),
    onclick: event => select(rowUnder(event), event),
    onkeydown: event => { if (event.key === "Enter") select(rowUnder(event)); },
  });
  Object.assign(map.element, { ondblclick: event => zoom(2, map.locate(event)), onkeydown: steer });
  main.querySelectorAll("[name=layer]").forEach(choice => choice.onchange = () => showLayer(Number(choice.value)));
  main.querySelectorAll(".places button").forEach(button => button.onclick = () => visit(button));
  byId("zoom-in").onclick = () => zoom(2);
  byId("zoom-out").onclick = () => zoom(1 / 2);
  byId("zoom-reset").onclick = byId("all-areas").onclick = reset;
  main.querySelectorAll(".save").forEach(button => button.onclick = () => save(button.closest("figure")));
}

byId("selector")?.addEventListener("change", event => showPanel(event.target.selectedIndex));
addEventListener("keydown", event => { if (event.key === "Escape") select(null); });
addEventListener("resize", () => redraw(views));

// Paper has its own width, and no frame is drawn before it is printed. Nor can its reader unfold the notes.
matchMedia("print").addEventListener("change", () => views.forEach(view => view.draw()));
addEventListener("beforeprint", () => main.querySelectorAll("details").forEach(notes => notes.open = true));
showPanel(0);

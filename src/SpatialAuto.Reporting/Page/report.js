
// Links the maps, charts and table: whatever is pointed at in one is highlighted in all.
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent), clusters = data.maps[1];
const columns = [
  { title: "Id", values: data.id },
  ...(data.label ? [{ title: "Name", values: data.label }] : []),
  ...Object.entries({ Value: data.x, ...data.score && { Score: data.score }, Lag: data.lag, Statistic: data.value, z: data.z, p: data.p, "Adjusted p": data.adjusted })
    .map(([title, values]) => ({ title, values, numeric: true })),
  { title: "Cluster", values: clusters.classes.map(kind => clusters.labels[kind]) },
];
const shapes = new Shapes(data);
const maps = data.maps.map((map, index) => new MapView(byId(`map${index}`), shapes, map));
const views = [...maps, ...["scatter", "funnel"].filter(name => data[name]).map(name => new ScatterView(byId(name), data[name], clusters))];
const table = new AreaTable(byId("areas"), columns, clusters);
let selected = null, shown = null, drag = null, redrawPending = false;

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
  if (redrawPending) return;
  redrawPending = true;
  requestAnimationFrame(() => {
    redrawPending = false;
    which.forEach(view => view.draw());
    highlight(shown);
    document.body.dataset.drawn = "true";
  });
}

function zoom(factor, center = [shapes.x, shapes.y]) {
  shapes.zoom = Math.min(256, Math.max(1 / 16, shapes.zoom * factor));
  [shapes.x, shapes.y] = center;
  redraw(maps);
}

for (const view of views) {
  const under = event => view.find(...view.locate(event));
  view.element.onpointermove = event => {
    if (!drag || !event.buttons || !maps.includes(view)) return point(under(event), event);
    const [dx, dy] = [event.clientX - drag.clientX, event.clientY - drag.clientY];
    if (drag.moved ||= Math.hypot(dx, dy) > 4) zoom(1, [drag.x - dx / view.scale, drag.y - dy / view.scale]);
  };
  view.element.onpointerdown = ({ clientX, clientY }) => { drag = { clientX, clientY, x: shapes.x, y: shapes.y, moved: false }; };
  view.element.onpointerleave = () => point(null);
  view.element.onclick = event => drag?.moved || select(under(event), event);
  if (maps.includes(view)) view.element.ondblclick = event => zoom(2, view.locate(event));
}

const rowUnder = event => event.target.closest("tr") ? Number(event.target.closest("tr").dataset.area) : null;
Object.assign(table.element.tBodies[0], {
  onpointermove: event => point(rowUnder(event), event),
  onpointerleave: () => point(null),
  onclick: event => select(rowUnder(event), event),
  onkeydown: event => { if (event.key === "Enter") select(rowUnder(event)); },
});
byId("zoom-in").onclick = () => zoom(2);
byId("zoom-out").onclick = () => zoom(1 / 2);
byId("zoom-reset").onclick = () => { shapes.reset(); redraw(maps); };
addEventListener("keydown", event => { if (event.key === "Escape") select(null); });
addEventListener("resize", () => redraw(views));
redraw(views);

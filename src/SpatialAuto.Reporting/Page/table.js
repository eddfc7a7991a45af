
/** The sortable, searchable table of areas, a page at a time. Names go in as text, never as markup. */
class AreaTable {
  static pageSize = 25;

  /** It opens on the first spot, or without spots on the least p-value. */
  constructor(element, columns, clusters) {
    Object.assign(this, { element, columns, clusters, spot: null, page: 0, query: "", focus: null, neighbors: [] });
    for (const column of columns) {
      const cell = column.header = element.tHead.rows[0].appendChild(document.createElement("th"));
      cell.className = column.numeric ? "number" : "";
      const button = cell.appendChild(document.createElement("button"));
      button.textContent = column.title;
      button.onclick = () => this.sort(column, cell.ariaSort === "ascending" ? -1 : 1);
    }
    document.getElementById("previous").onclick = () => this.show(this.page - 1);
    document.getElementById("next").onclick = () => this.show(this.page + 1);
    document.getElementById("search").oninput = event => this.filter(event.target.value);
    const firstKeys = ["p", "Spot"].map(title => columns.find(column => column.title === title));
    firstKeys.filter(Boolean).forEach(column => this.sort(column, 1));
  }

  static format(value) {
    if (typeof value !== "number") return value ?? "";
    if (value !== 0 && Math.abs(value) < 1e-4) return value.toExponential(2);
    return Math.abs(value) >= 1000 ? value.toLocaleString("en-US") : String(Number(value.toPrecision(4)));
  }

  sort(column, direction) {
    const values = column.keys ?? column.values, compare = column.numeric ? (a, b) => a - b : new Intl.Collator(undefined, { numeric: true }).compare;
    this.columns.forEach(each => each.header.ariaSort = each !== column ? null : direction > 0 ? "ascending" : "descending");
    this.sorted = (this.sorted ?? [...values.keys()]).sort((a, b) => (values[a] === null) - (values[b] === null) || direction * compare(values[a], values[b]));
    this.filter(this.query);
  }

  filter(query) {
    const wanted = (this.query = query).trim().toLowerCase(), texts = this.columns.filter(column => !column.numeric);
    this.rows = wanted ? this.sorted.filter(area => texts.some(column => column.values[area].toLowerCase().includes(wanted))) : this.sorted;
    if (this.spot) this.rows = this.rows.filter(area => this.spot.has(area));
    this.show(0);
  }

  /** Keeps to these areas, or with null shows all again. */
  limitTo(areas) {
    this.spot = areas && new Set(areas);
    this.filter(this.query);
  }

  reveal(area) {
    const position = this.rows.indexOf(area);
    if (position >= 0) this.show(Math.floor(position / AreaTable.pageSize));
  }

  show(page) {
    const start = (this.page = page) * AreaTable.pageSize, areas = this.rows.slice(start, start + AreaTable.pageSize);
    this.element.tBodies[0].replaceChildren(...areas.map(area => this.row(area)));
    document.getElementById("page").textContent = areas.length ? `${start + 1}–${start + areas.length} of ${this.rows.length.toLocaleString("en-US")}` : "no match";
    document.getElementById("previous").disabled = page === 0;
    document.getElementById("next").disabled = start + areas.length >= this.rows.length;
    this.mark(this.focus, this.neighbors);
  }

  row(area) {
    const row = document.createElement("tr");
    row.dataset.area = area;
    row.tabIndex = 0;
    for (const column of this.columns) {
      Object.assign(row.insertCell(), { textContent: AreaTable.format(column.values[area]), className: column.numeric ? "number" : "" });
    }
    const swatch = Object.assign(document.createElement("i"), { className: "swatch" });
    swatch.style.background = this.clusters.colors[this.clusters.classes[area]];
    row.lastChild.prepend(swatch);
    return row;
  }

  mark(focus, neighbors) {
    Object.assign(this, { focus, neighbors });
    for (const row of this.element.tBodies[0].rows) {
      const area = Number(row.dataset.area);
      row.className = area === focus ? "focus" : neighbors.includes(area) ? "neighbor" : "";
    }
  }
}

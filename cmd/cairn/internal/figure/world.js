// The state: towers, and the clauses that changed.

const byId = id => document.getElementById(id);

// make returns an element. A child that is a string becomes a text node, so it is never read as markup.
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

// arrange gives each block of each moment a column and a level. A tower keeps its
// column for as long as it stands, so only the block that is moved moves.
function arrange(moments) {
  let bases = [];
  return moments.map(({towers = [], held}) => {
    const standing = new Set(towers.map(tower => tower[0]));
    bases = bases.map(base => standing.has(base) ? base : null);
    const places = new Map();
    for (const tower of towers) {
      if (!bases.includes(tower[0])) {
        bases[bases.includes(null) ? bases.indexOf(null) : bases.length] = tower[0];
      }
      const column = bases.indexOf(tower[0]);
      tower.forEach((name, level) => places.set(name, {column, level}));
    }
    return held ? places.set(held, {held: true}) : places;
  });
}

// A World draws the moments of one history, all to the same scale.
class World {
  constructor(moments) {
    this.moments = moments;
    this.places = arrange(moments);
    this.blocks = new Map();
    let columns = 0, levels = 0, letters = 1, arm = false;
    for (const [name, {column = 0, level = 0, held}] of this.places.flatMap(places => [...places])) {
      columns = Math.max(columns, column + 1);
      levels = Math.max(levels, level + 1);
      letters = Math.max(letters, Math.min([...name].length, 16));
      arm ||= held;
      if (!this.blocks.has(name)) this.blocks.set(name, Object.assign(make("div", "block", name), {title: name}));
    }
    if (arm) levels += 1.5;
    const height = Math.max(13, Math.min(38, Math.floor(innerHeight * 0.3 / levels)));
    const font = Math.min(16, height - 3), width = Math.max(Math.round(height * 1.2), Math.ceil(letters * font * 0.61) + 8);
    Object.assign(this, {columns, levels, height, pitch: width + Math.ceil(height / 4)});
    for (const {style} of this.blocks.values()) {
      Object.assign(style, {width: `${width}px`, height: `${height}px`, fontSize: `${font}px`, lineHeight: `${height - 2}px`});
    }
    const towers = byId("towers");
    towers.replaceChildren(...this.blocks.values());
    Object.assign(towers.style, {width: `${columns * this.pitch + height / 4}px`, height: `${levels * height}px`});
    byId("world").hidden = this.blocks.size === 0;
    document.body.classList.toggle("wide", columns * this.pitch > 260);
  }

  show(step) {
    const now = this.places[step], before = this.places[step - 1] ?? now;
    for (const [name, block] of this.blocks) {
      const place = now.get(name), was = before.get(name);
      block.hidden = !place;
      if (!place) continue;
      const {column = was?.column ?? (this.columns - 1) / 2, level = this.levels - 1} = place;
      block.style.left = `${column * this.pitch + this.height / 4}px`;
      block.style.bottom = `${level * this.height}px`;
      block.classList.toggle("held", Boolean(place.held));
      block.classList.toggle("moved", place.column !== was?.column || place.level !== was?.level);
      if (block.classList.contains("moved")) block.scrollIntoView({block: "nearest", inline: "nearest"});
    }
    const {deleted = [], added = [], facts = []} = this.moments[step];
    const list = (name, clauses) => make("ul", name, ...clauses.map(clause => make("li", "", clause)));
    const parts = [];
    if (step > 0) {
      parts.push(make("h2", "", deleted.length + added.length ? "Changed" : "Nothing changed"), list("deleted", deleted), list("added", added));
    } else if (facts.length === 0) {
      parts.push(make("h2", "", "The start"));
    }
    if (facts.length > 0) parts.push(make("h2", "", step > 0 ? "Persisted" : "At the start"), list("facts", facts));
    byId("clauses").replaceChildren(...parts);
  }
}

// The state: towers or a chart of facts, and the clauses that changed.

const byId = id => document.getElementById(id);

// make returns an element. A child that is a string becomes a text node, so it is never read as markup.
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

const mostLevels = 16;

// arrange gives each block of each moment a column and a level. A tower keeps its
// column for as long as it stands, so only the block that is moved moves. A tower
// that is too tall has its lower blocks, but for the base, drawn as one.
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
      const folded = tower.length > mostLevels ? tower.slice(1, 2 - mostLevels) : [];
      tower.forEach((name, i) => places.set(name, {column, level: i - (i && folded.length && folded.length - 1), on: tower[i - 1] ?? ""}));
      for (const name of folded) places.get(name).hidden = true;
      if (folded.length > 0) Object.assign(places.get(folded.at(-1)), {hidden: false, folded});
    }
    return held ? places.set(held, {held: true}) : places;
  });
}

// Towers draws the blocks of one history, all to the same scale.
class Towers {
  constructor(moments) {
    this.places = arrange(moments);
    this.blocks = new Map();
    let columns = 0, levels = 0, letters = 1, arm = false;
    for (const [name, {column = 0, level = 0, held}] of this.places.flatMap(places => [...places])) {
      columns = Math.max(columns, column + 1);
      levels = Math.max(levels, level + 1);
      letters = Math.max(letters, Math.min([...name].length, 16));
      arm ||= held;
      if (!this.blocks.has(name)) this.blocks.set(name, make("div", "block"));
    }
    if (arm) levels += 1.5;
    const height = Math.max(13, Math.min(38, Math.floor(innerHeight * 0.3 / levels)));
    const widthFor = font => Math.max(Math.round(font * 2.2), Math.ceil(letters * font * 0.61) + 4);
    let font = Math.min(16, height - 3);
    while (font > 9 && columns * (widthFor(font) + 2) > innerWidth - 340) font--;
    const width = widthFor(font);
    Object.assign(this, {columns, levels, height, pitch: width + (columns > 8 ? 2 : 10)});
    for (const {style} of this.blocks.values()) {
      Object.assign(style, {width: `${width}px`, height: `${height}px`, fontSize: `${font}px`, lineHeight: `${height - 2}px`});
    }
    const towers = byId("towers");
    towers.replaceChildren(...this.blocks.values());
    Object.assign(towers.style, {width: `${columns * this.pitch + height / 4}px`, height: `${levels * height}px`});
    towers.hidden = this.blocks.size === 0;
    this.wide = columns * this.pitch > 260;
  }

  show(step) {
    const now = this.places[step], before = this.places[step - 1] ?? now;
    for (const [name, block] of this.blocks) {
      const place = now.get(name), was = before.get(name);
      block.hidden = !place || Boolean(place.hidden);
      if (block.hidden) continue;
      block.textContent = place.folded ? `+${place.folded.length}` : name;
      block.title = place.folded ? `From the bottom up: ${place.folded.join(", ")}` : name;
      block.classList.toggle("folded", Boolean(place.folded));
      const {column = was?.column ?? (this.columns - 1) / 2, level = this.levels - 1} = place;
      block.style.left = `${column * this.pitch + this.height / 4}px`;
      block.style.bottom = `${level * this.height}px`;
      block.classList.toggle("held", Boolean(place.held));
      block.classList.toggle("moved", place.on !== was?.on);
      const pane = byId("state"), x = column * this.pitch;
      if (place.on !== was?.on) pane.scrollLeft = Math.min(x, Math.max(pane.scrollLeft, x + 3 * this.pitch - pane.clientWidth));
    }
  }
}

// A Chart has a row for each fact and a column for each step, so that what persists is an unbroken bar.
// It is left out if it would be too large to take in.
class Chart {
  constructor(moments, go) {
    const holding = moments.map(({facts = [], added = []}) => new Set([...facts, ...added]));
    const facts = [...new Set(holding.flatMap(set => [...set]))].sort();
    this.wide = facts.length > 0 && facts.length <= 16 && moments.length <= 40 && !moments.some(({towers, large}) => towers || large);
    byId("chart").hidden = !this.wide;
    const row = (name, cell) => make("tr", "", Object.assign(make("th", "", name), {title: name}),
      ...moments.map((moment, step) => Object.assign(cell(step), {title: moment.title, onclick: () => go(step)})));
    byId("chart").replaceChildren(...!this.wide ? [] : [
      row("", step => make("th", "", moments.length > 6 ? step : moments[step].title)),
      ...facts.map(fact => row(fact, step => make("td", holding[step].has(fact) ? "holds" : ""))),
    ]);
  }

  show(step) {
    for (const row of byId("chart").children) [...row.children].forEach((cell, i) => cell.classList.toggle("now", i === step + 1));
  }
}

function showClauses({deleted = [], added = [], facts = [], large}, step) {
  const list = (name, clauses) => make("ul", name, ...clauses.map(clause => make("li", "", clause)));
  const parts = [make("h2", "", step === 0 ? "The start" : deleted.length + added.length ? "Changed" : "Nothing changed")];
  parts.push(list("deleted", deleted), list("added", added));
  if (step > 0 && facts.length > 0) parts.push(make("h2", "", "Persisted"));
  byId("clauses").replaceChildren(...parts, large ? make("h2", "", "The state is too large to show.") : list("facts", facts));
}

// The controls: which history, which step, which goal.

const page = JSON.parse(byId("data").textContent);
const tabs = page.tabs ?? [], drawings = tabs.map(tab => new Drawing(tab.tree));
let steps, pictures, step = parseInt(location.hash.slice(1)) || 0; // page.html#3 opens at step 3

const drawing = () => drawings[byId("goals").selectedIndex];

function chooseHistory() {
  steps = page.histories[byId("histories").selectedIndex].steps;
  const moments = steps.map(({moment}) => page.moments[moment]);
  pictures = [new Towers(moments), new Chart(moments, go)];
  if (document.body.classList.toggle("wide", pictures.some(picture => picture.wide))) {
    byId("steps").before(byId("clauses"));
  } else {
    byId("state").append(byId("clauses"));
  }
  byId("slider").max = steps.length - 1;
  byId("steps").replaceChildren(...steps.map(({moment, remarks = []}, i) => {
    const button = make("button", "", make("span", "number", i), make("span", "", page.moments[moment].title));
    button.onclick = () => go(i);
    return make("li", "", button, ...remarks.map(remark => make("p", "remark", remark)));
  }));
  go(step);
}

function go(to) {
  const last = steps.length - 1;
  step = Math.max(0, Math.min(to, last));
  byId("slider").value = step;
  byId("back").disabled = step === 0;
  byId("next").disabled = step === last;
  byId("position").textContent = `Step ${step} of ${last}`;
  byId("tip").hidden = true;
  byId("steps").querySelector("[aria-current]")?.removeAttribute("aria-current");
  const item = byId("steps").children[step];
  item.firstChild.setAttribute("aria-current", "step");
  for (const picture of pictures) picture.show(step);
  showClauses(page.moments[steps[step].moment], step);
  if (drawing()) {
    byId("views").value = drawing().view;
    drawing().show(steps[step].moment, steps.map(({moment}) => moment));
  }
  if (innerWidth > 760) item.scrollIntoView({block: "nearest"}); // on a narrow screen that would scroll the page
}

byId("histories").append(...page.histories.map(({title}) => new Option(title)));
byId("histories").hidden = page.histories.length < 2;
byId("goals").append(...tabs.map(({title}) => new Option(title)));
byId("search").hidden = tabs.length === 0;

byId("histories").onchange = chooseHistory;
byId("goals").onchange = () => go(step);
byId("views").onchange = ({target}) => { drawing().view = target.value; go(step); };
byId("slider").oninput = ({target}) => go(Number(target.value));
byId("back").onclick = () => go(step - 1);
byId("next").onclick = () => go(step + 1);

// Left and right always step. The other keys are left to a menu that has the focus.
addEventListener("keydown", event => {
  const across = {ArrowLeft: step - 1, ArrowRight: step + 1};
  const along = {ArrowUp: step - 1, ArrowDown: step + 1, PageUp: step - 1, PageDown: step + 1, Home: 0, End: Infinity};
  const to = across[event.key] ?? (event.target.tagName === "SELECT" ? undefined : along[event.key]);
  if (to !== undefined && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    go(to);
  }
});

chooseHistory();

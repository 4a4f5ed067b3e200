// A long list of choices is searched on the server as the user types. This is WAI-ARIA's combobox with a list
// that pops up; one list serves every box of the page.
(() => {
  const DELAY_MS = 120;
  const list = () => document.getElementById("choice-list");
  const popup = () => document.getElementById("choice-popup");
  const note = () => document.getElementById("choice-note");
  const options = () => [...list().children];
  let box = null; // the one whose list is open
  let timer, request;

  function close() {
    clearTimeout(timer);
    request?.abort();
    box?.setAttribute("aria-expanded", "false");
    box?.removeAttribute("aria-activedescendant");
    box = null;
    popup().hidden = true;
  }

  function highlight(option) {
    for (const other of options()) other.ariaSelected = String(other === option);
    if (!option) return box.removeAttribute("aria-activedescendant");
    box.setAttribute("aria-activedescendant", option.id);
    option.scrollIntoView({ block: "nearest" });
  }

  function show(target, answer) {
    box = target;
    list().replaceChildren(
      ...answer.choices.map((choice, position) => {
        const option = document.createElement("li");
        option.id = `choice-${position}`;
        option.role = "option";
        option.dataset.text = choice.text;
        option.dataset.also = JSON.stringify(choice.also ?? {});
        option.textContent = choice.label;
        return option;
      }),
    );
    list().hidden = !answer.choices.length;
    const place = box.getBoundingClientRect();
    popup().style.top = `${place.bottom + window.scrollY}px`;
    popup().style.left = `${place.left + window.scrollX}px`;
    popup().style.minWidth = `${place.width}px`;
    popup().hidden = !answer.choices.length && !answer.note;
    note().textContent = answer.note;
    box.setAttribute("aria-expanded", String(!list().hidden));
    highlight(box.value.trim() && !answer.is_optional ? options()[0] : null); // a mere suggestion is never taken unasked
  }

  async function search(target) {
    request?.abort();
    request = new AbortController();
    const address = `${target.dataset.choices}?q=${encodeURIComponent(target.value.slice(0, 200))}`;
    try {
      const answer = await (await fetch(address, { signal: request.signal })).json();
      if (target === document.activeElement) show(target, answer);
    } catch {
      // The box still takes a name that is typed in full, and the result panel tells of a lost connection.
    }
  }

  function pick(option) {
    const target = box;
    close();
    target.value = option.dataset.text;
    for (const [name, text] of Object.entries(JSON.parse(option.dataset.also))) target.form.elements[name].value = text;
    target.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: "picked" }));
  }

  document.addEventListener("input", ({ target, detail }) => {
    if (!target.dataset.choices || detail === "picked") return;
    clearTimeout(timer);
    if (box) highlight(null); // Enter must not take what was found for the text before this key
    timer = setTimeout(() => search(target), DELAY_MS);
  });

  document.addEventListener("keydown", (event) => {
    if (!event.target.dataset?.choices || event.ctrlKey) return;
    const current = box && list().querySelector("[aria-selected=true]");
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (!box) return search(event.target);
      const all = options();
      const next = event.key === "ArrowDown" ? all.indexOf(current) + 1 : Math.max(all.indexOf(current), 0) - 1;
      highlight(all.at(next % all.length));
    } else if (event.key === "Escape") {
      close();
    } else if (current && (event.key === "Enter" || event.key === "Tab")) {
      if (event.key === "Enter") event.preventDefault();
      pick(current);
    }
  }, true); // before the form's own keys

  document.addEventListener("mousedown", (event) => {
    if (!event.target.closest("#choice-popup")) return;
    event.preventDefault(); // the box keeps the focus
    const option = event.target.closest("[role=option]");
    if (option) pick(option);
  });

  document.addEventListener("click", ({ target }) => target.dataset?.choices && !box && search(target));
  document.addEventListener("focusout", ({ target }) => target.dataset?.choices && close());
})();

// Small comforts of the methodologist's forms. Nothing here computes or checks a value.
(() => {
  // A double click must not make two drafts, or tell its user that somebody has just edited the page.
  const DOUBLE_CLICK_MS = 1000;
  let lastSent = -Infinity;
  document.addEventListener("submit", (event) => {
    if (event.timeStamp - lastSent < DOUBLE_CLICK_MS) event.preventDefault();
    else lastSent = event.timeStamp;
  });

  const form = document.getElementById("edited");
  if (!form) return;

  // Leaving with unsaved edits asks first. A form that came back with faults is unsaved from the start.
  const fault = form.querySelector("#overtaken") ?? form.querySelector(".is-invalid") ?? form.querySelector("[role=alert]");
  let unsaved = Boolean(fault);
  form.addEventListener("input", ({ target }) => (unsaved ||= target.type !== "search"));
  form.addEventListener("submit", () => (unsaved = false));
  window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  if (fault?.matches("input, select, textarea")) fault.focus();

  const fill = (box, text) => {
    box.value = text;
    box.dispatchEvent(new Event("input", { bubbles: true }));
  };

  const addRow = (rows) => {
    const total = form.elements[`${rows.dataset.rows}-TOTAL_FORMS`];
    const blank = rows.querySelector("template");
    blank.insertAdjacentHTML("beforebegin", blank.innerHTML.replaceAll("__prefix__", total.value));
    total.value = Number(total.value) + 1;
    blank.previousElementSibling.querySelector("input:not([type=hidden])").focus();
  };

  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add-row]")) addRow(target.closest("[data-rows]"));
    if (target.matches("[data-fill]")) fill(document.getElementById(target.dataset.fill), target.value);
  });

  // A row or a column of figures from a spreadsheet fills the term table from the box that it is pasted at.
  form.querySelector(".for-term-table")?.addEventListener("paste", (event) => {
    const boxes = [...event.currentTarget.querySelectorAll("input")];
    const texts = event.clipboardData.getData("text").trim().split(/\t|\r?\n/);
    const start = boxes.indexOf(event.target);
    if (start < 0 || texts.length < 2 || start + texts.length > boxes.length) return;
    event.preventDefault();
    texts.forEach((text, at) => fill(boxes[start + at], text.trim()));
  });
})();

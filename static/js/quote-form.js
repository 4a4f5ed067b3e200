// The server prices the form and says what belongs around each box. This script only puts that in place:
// it computes nothing, and never touches a box while the user types in it.
const byId = (id) => document.getElementById(id);
const form = () => byId("quote-form");
const recalculate = () => htmx.trigger(byId("result"), "recalculate");
const announce = (text) => (byId("announcement").textContent = text ?? "");
let openSteps = new Map();
let downloading = false;
let editedSinceAsked = false;

function markStale() {
  editedSinceAsked = true;
  form().dataset.unsaved = "";
  byId("result").classList.add("stale");
}

const isInUse = (part) => part.contains(document.activeElement) || [...part.querySelectorAll("input")].some((box) => box.value);

function applyState({ faults, texts, placeholders, shown, end }) {
  if (byId("term")?.value && byId("end").value !== end) {
    byId("end").value = end;
    if (byId("end") === document.activeElement) byId("end").select(); // Tab has led here: typing replaces the date
  }
  for (const slot of form().querySelectorAll(".fault")) {
    const name = slot.id.replace(/:fault$/, "");
    const fault = faults[name];
    if (!fault && !slot.textContent) continue;
    slot.textContent = fault?.text ?? "";
    slot.classList.toggle("reminder", Boolean(fault?.reminder));
    const box = form().elements[name];
    if (box) box.ariaInvalid = fault && !fault.reminder ? "true" : null;
  }
  for (const [id, text] of Object.entries(texts)) if (byId(id)) byId(id).textContent = text;
  for (const [id, text] of Object.entries(placeholders)) if (byId(id)) byId(id).placeholder = text;
  for (const [id, wanted] of Object.entries(shown)) {
    const part = byId(id);
    if (part) part.hidden = !wanted && !isInUse(part);
  }
}

// A toolbar is one stop for Tab, and so are a row's tick boxes. The arrows move within them.
const GROUPS = "[role=toolbar], .covers";
const membersOf = (group) => [...group.querySelectorAll(group.matches(".covers") ? "[type=checkbox]" : "button")];

function prepareGroups() {
  for (const group of form().querySelectorAll(GROUPS)) {
    membersOf(group).forEach((member, position) => (member.tabIndex = position ? -1 : 0));
  }
  for (const button of form().querySelectorAll("[data-opens]")) {
    button.ariaExpanded = String(Boolean(byId(button.dataset.opens)?.classList.contains("open")));
  }
}

function moveInGroup(event) {
  const members = membersOf(event.target.closest(GROUPS));
  if (!members.includes(event.target)) return;
  const step = /Right|Down/.test(event.key) ? 1 : -1;
  event.preventDefault();
  members.at((members.indexOf(event.target) + step) % members.length).focus();
}

// Enter goes on to the next field that most quotes need, and from the last one to the result.
function moveOn(from) {
  const follows = (box) => from.compareDocumentPosition(box) & Node.DOCUMENT_POSITION_FOLLOWING;
  const boxes = [...form().querySelectorAll("fieldset :is(input.form-control, select):not([data-minor], .drawer *)")];
  const next = boxes.find((box) => follows(box) && box.checkVisibility()) ?? byId("result");
  next.focus();
  next.select?.();
}

// Where a fault's link leads, which may be a group of boxes.
function focusOn(place) {
  place.closest("details")?.setAttribute("open", "");
  place.scrollIntoView({ block: "center" });
  (place.querySelector("input:not([type=hidden]), button") ?? place).focus();
}

// An old premium must not stand beside entries that it was not computed from.
function showTrouble(kind) {
  byId("trouble").hidden = !kind;
  byId("result").hidden = Boolean(kind);
  announce("");
  for (const notice of byId("trouble").children) notice.hidden = notice.dataset.trouble !== kind;
}

// Logging in again in another tab renews the CSRF secret.
function refreshToken() {
  const token = document.cookie.match(/(?:^|; )(?:__Host-)?csrftoken=(\w+)/)?.[1];
  if (token) document.querySelectorAll("[name=csrfmiddlewaretoken]").forEach((box) => (box.value = token));
  return token;
}

document.addEventListener("input", ({ target }) => {
  if (target.form !== form() || /^(people|example|find|own_field|target|vary)/.test(target.name)) return;
  if (target.name === "end") byId("term").value = "";
  // Shown at once, so that Tab reaches it before the server has answered.
  const reason = byId(`reasons.${target.name.replace(/^(.*\.)?coefficients\./, "")}:field`);
  if (reason && target.value) for (let part = reason; part; part = part.parentElement.closest("[hidden]")) part.hidden = false;
  // A sum typed beside a risk means that the risk is wanted.
  const tick = target.closest(".cover")?.querySelector("[type=checkbox]");
  if (tick && tick !== target && target.value.trim()) tick.checked = true;
  markStale();
  htmx.trigger(byId("result"), "typed");
});

// On a slow line the first boxes are filled before this script has arrived.
window.addEventListener("load", () => {
  prepareGroups();
  for (const tick of form().querySelectorAll("[type=checkbox]")) {
    if (tick.checked !== tick.defaultChecked) tick.dispatchEvent(new Event("input", { bubbles: true }));
  }
  for (const box of form().querySelectorAll("input.form-control, select")) {
    const first = box.options ? (box.querySelector("[selected]") ?? box.options[0]).value : box.defaultValue;
    if (box.value !== first) box.dispatchEvent(new Event("input", { bubbles: true }));
  }
});

// A missing zero is easy to see in 5 000 000, and not in 5000000.
document.addEventListener("focusout", ({ target }) => {
  if (!/^(amount|figure)$/.test(target.dataset?.kind) || !/^[1-9]\d{4,}$/.test(target.value)) return;
  if (document.hasFocus()) target.value = target.value.replace(/\B(?=(\d{3})+$)/g, " ");
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (key === "Enter" && /^(target|vary)$/.test(target.name)) {
    event.preventDefault();
    return byId("solve").click();
  }
  if (key.startsWith("Arrow") && target.closest(GROUPS)) return moveInGroup(event);
  if (key !== "Enter" || event.defaultPrevented || !target.matches("fieldset :is(input, select):not([type=file])")) return;
  event.preventDefault();
  const forAll = (event.ctrlKey || event.metaKey) && target.closest(".object")?.querySelector(".for-all:not([hidden])");
  const button = forAll || byId(target.dataset.enter);
  if (button) return button.click();
  if (event.ctrlKey || event.metaKey) return form().querySelector(".outcome > .actions .btn-primary")?.focus();
  if (!byId("trouble").hidden) return recalculate();
  moveOn(target);
});

// A row's "this for all" acts on the field of that row which had the focus last.
document.addEventListener("focusin", ({ target }) => {
  if (!target.matches("input, select")) return;
  for (const button of form().querySelectorAll(".for-all:not([hidden])")) button.hidden = true;
  const button = target.closest(".object")?.querySelector(".for-all");
  if (!button || /\.(name|risk)$/.test(target.name)) return;
  button.value = `all:${target.name}`;
  button.lastElementChild.textContent = target.labels[0].textContent.replace(/\s\*$/, "");
  button.hidden = false;
});

// The rows are about to be replaced, so a key pressed in them now would be lost unseen.
function lockRows({ detail, type }) {
  const rows = detail.elt.closest(".rows");
  if (!rows) return;
  rows.ariaBusy = String(type === "htmx:beforeSend");
  for (const box of rows.querySelectorAll("input")) box.readOnly = type === "htmx:beforeSend";
}
document.addEventListener("htmx:beforeSend", lockRows);
document.addEventListener("htmx:afterRequest", lockRows);

document.addEventListener("htmx:configRequest", ({ detail }) => {
  const token = refreshToken();
  if (token) detail.parameters.csrfmiddlewaretoken = token;
  if (detail.elt.id === "result") editedSinceAsked = false;
});

document.addEventListener("htmx:beforeSwap", () => {
  openSteps = new Map([...document.querySelectorAll("#result details[id]")].map((steps) => [steps.id, steps.open]));
});

document.addEventListener("htmx:afterSwap", ({ detail }) => {
  showTrouble(null);
  prepareGroups();
  if (detail.requestConfig.elt.id !== "result") {
    markStale();
    return setTimeout(recalculate);
  }
  for (const [id, open] of openSteps) if (byId(id)) byId(id).open = open;
  if (editedSinceAsked) return; // a newer answer is due
  const state = byId("form-state");
  if (state) applyState(JSON.parse(state.textContent));
  byId("result").classList.remove("stale");
  announce((byId("premium") ?? byId("amount") ?? document.querySelector(".faults li"))?.textContent);
});

document.addEventListener("htmx:responseError", ({ detail }) => showTrouble(detail.xhr.status === 401 ? "login" : "server"));
document.addEventListener("htmx:sendError", () => showTrouble("server"));
window.addEventListener("focus", () => byId("trouble").hidden || recalculate());
window.addEventListener("online", recalculate);
window.addEventListener("pageshow", (event) => event.persisted && recalculate());

document.addEventListener("click", ({ target }) => {
  if (!target.dataset?.opens) return;
  byId(target.dataset.opens).classList.toggle("open");
  prepareGroups();
});

document.addEventListener("click", (event) => {
  const link = event.target.closest(".faults a");
  const box = link && byId(link.hash.slice(1));
  const row = link?.hash.match(/^#objects\.(\d+)/);
  if (!box && !row) return;
  event.preventDefault();
  if (box || byId(`objects.${row[1]}`)) return focusOn(box ?? byId(`objects.${row[1]}`));
  // The object is on another page of the list.
  byId("find").value = Number(row[1]) + 1;
  byId("find-object").click();
});

document.addEventListener("submit", async (event) => {
  if (event.defaultPrevented) return;
  refreshToken();
  if (event.target === form() && event.submitter?.value === "calculate") {
    event.preventDefault();
    recalculate();
  } else if (event.target === form() && event.submitter?.value === "download") {
    // The page stays, with its unsaved entries, so it must not warn of leaving now but must later.
    downloading = true;
    setTimeout(() => (downloading = false), 1000);
  } else if (event.target === form()) {
    delete form().dataset.unsaved;
  } else if (event.target.matches(".languages") && "unsaved" in form().dataset) {
    // The form comes back in the other language with all that was typed.
    event.preventDefault();
    const body = new FormData(event.target, event.submitter);
    await fetch(event.target.action, { method: "POST", body, redirect: "manual" });
    delete form().dataset.unsaved;
    form().submit();
  }
});

window.addEventListener("beforeunload", (event) => {
  if ("unsaved" in form().dataset && !downloading) event.preventDefault();
});

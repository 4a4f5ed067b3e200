// The server prices the form and says what belongs around each box. This script only puts that in place:
// it computes nothing, and never touches the text or the focus of a box.
const byId = (id) => document.getElementById(id);
const form = () => byId("quote-form");
const recalculate = () => htmx.trigger(byId("result"), "recalculate");
const announce = (text) => (byId("announcement").textContent = text ?? "");
let openSteps = new Map();

function markStale() {
  form().dataset.unsaved = "";
  byId("result").classList.add("stale");
}

function applyState({ faults, texts, shown }) {
  for (const slot of form().querySelectorAll(".fault")) {
    const name = slot.id.replace(/:fault$/, "");
    const fault = faults[name];
    if (!fault && !slot.textContent) continue;
    slot.textContent = fault ? fault["labelled" in slot.dataset ? "full_text" : "text"] : "";
    slot.classList.toggle("reminder", Boolean(fault?.reminder));
    const box = form().elements[name];
    if (box) box.ariaInvalid = fault && !fault.reminder ? "true" : null;
  }
  for (const [id, text] of Object.entries(texts)) if (byId(id)) byId(id).textContent = text;
  for (const [name, wanted] of Object.entries(shown)) {
    const box = byId(name);
    if (box) box.hidden = !wanted && !box.value && box !== document.activeElement;
  }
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
  if (target.form !== form() || /^(people|example)/.test(target.name)) return;
  // Shown at once, so that Tab reaches it before the server has answered.
  const reason = byId(`reasons.${target.name.replace(/^coefficients\./, "")}`);
  if (reason && target.value) reason.hidden = false;
  markStale();
  htmx.trigger(byId("result"), "typed");
});

document.addEventListener("htmx:configRequest", ({ detail }) => {
  const token = refreshToken();
  if (token) detail.parameters.csrfmiddlewaretoken = token;
});

document.addEventListener("htmx:beforeSwap", () => {
  openSteps = new Map([...document.querySelectorAll(".waterfall")].map((steps) => [steps.id, steps.open]));
});

document.addEventListener("htmx:afterSwap", ({ detail }) => {
  showTrouble(null);
  if (detail.requestConfig.elt.id !== "result") {
    markStale();
    return setTimeout(recalculate);
  }
  const state = byId("form-state");
  if (state) applyState(JSON.parse(state.textContent));
  for (const [id, open] of openSteps) if (byId(id)) byId(id).open = open;
  byId("result").classList.remove("stale");
  announce((byId("premium") ?? document.querySelector(".faults li"))?.textContent);
});

document.addEventListener("htmx:responseError", ({ detail }) => showTrouble(detail.xhr.status === 401 ? "login" : "server"));
document.addEventListener("htmx:sendError", () => showTrouble("server"));
window.addEventListener("focus", () => byId("trouble").hidden || recalculate());
window.addEventListener("pageshow", (event) => event.persisted && recalculate());

document.addEventListener("click", (event) => {
  const link = event.target.closest(".faults a");
  const box = link && byId(link.hash.slice(1));
  if (!box) return;
  event.preventDefault();
  box.scrollIntoView({ block: "center" });
  (box.querySelector("input.figure") ?? box).focus();
});

document.addEventListener("submit", async (event) => {
  refreshToken();
  if (event.target === form() && event.submitter?.value === "calculate") {
    event.preventDefault();
    recalculate();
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

window.addEventListener("beforeunload", (event) => "unsaved" in form().dataset && event.preventDefault());

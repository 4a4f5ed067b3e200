// The server prices the form and says what belongs around each box. This script only puts that in place:
// it computes nothing, and never touches a box while the user types in it.
const byId = (id) => document.getElementById(id);
const form = () => byId("quote-form");
const recalculate = () => htmx.trigger(byId("result"), "recalculate");
const announce = (text) => (byId("announcement").textContent = text ?? "");
let openSteps = new Map();

function markStale() {
  form().dataset.unsaved = "";
  byId("result").classList.add("stale");
}

function applyState({ faults, texts, shown, end }) {
  if (byId("term").value && byId("end").value !== end) {
    byId("end").value = end;
    if (byId("end") === document.activeElement) byId("end").select(); // Tab has led here: typing replaces the date
  }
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
  if (target.form !== form() || /^(people|example|find)/.test(target.name)) return;
  if (target.name === "end") byId("term").value = "";
  // Shown at once, so that Tab reaches it before the server has answered.
  const reason = byId(`reasons.${target.name.replace(/^coefficients\./, "")}`);
  if (reason && target.value) reason.hidden = false;
  markStale();
  htmx.trigger(byId("result"), "typed");
});

// On a slow line the first boxes are filled before this script has arrived.
window.addEventListener("load", () => {
  for (const box of form().querySelectorAll("input.form-control, select")) {
    const first = box.options ? (box.querySelector("[selected]") ?? box.options[0]).value : box.defaultValue;
    if (box.value !== first) box.dispatchEvent(new Event("input", { bubbles: true }));
  }
});

// A missing zero is easy to see in 5 000 000, and not in 5000000.
document.addEventListener("focusout", ({ target }) => {
  if (!/(sum_insured|count|people_sum)$/.test(target.name) || !/^[1-9]\d{4,}$/.test(target.value)) return;
  if (document.hasFocus()) target.value = target.value.replace(/\B(?=(\d{3})+$)/g, " ");
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.target.id !== "find") return;
  event.preventDefault();
  byId("find-line").click();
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
  const line = link?.hash.match(/^#lines\.(\d+)/);
  if (!box && !line) return;
  event.preventDefault();
  if (!box) {
    // The line is on another page of the list.
    byId("find").value = Number(line[1]) + 1;
    return byId("find-line").click();
  }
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

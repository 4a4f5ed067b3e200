// What is typed in the quote form outlives a reload and a lost network. It is kept in this tab alone.
(() => {
  const form = () => document.getElementById("quote-form");
  const address = () => new URL(form().getAttribute("action"), location.href);
  const slot = () => `form:${form().dataset.user}:${address().pathname}${address().search}`;
  const SAVING = ["save", "issue", "keep"];
  let isReachable = false;

  function keep(isSent = false) {
    const fields = [...new FormData(form())].filter(([name, value]) => typeof value === "string" && name !== "csrfmiddlewaretoken");
    try {
      sessionStorage.setItem(slot(), JSON.stringify({ fields, isSent }));
    } catch {
      // The browser has no room or no storage. It still asks before the page is left.
    }
  }

  // The server draws the form anew from its fields, as it does after any button.
  function restore({ fields }) {
    const twin = Object.assign(document.createElement("form"), { method: "post", hidden: true });
    twin.action = address();
    for (const [name, value] of [...fields, ["csrfmiddlewaretoken", form().elements.csrfmiddlewaretoken.value], ["action", "calculate"]]) {
      twin.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
    }
    document.body.append(twin);
    delete form().dataset.unsaved;
    HTMLFormElement.prototype.submit.call(twin);
  }

  function offerWhatWasKept() {
    const kept = JSON.parse(sessionStorage.getItem(slot()));
    const isReloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
    if (kept && isReloaded) return restore(kept);
    if ("unsaved" in form().dataset) return keep();
    if (!kept) return;
    document.getElementById("left-behind").hidden = false;
    document.getElementById("restore").addEventListener("click", () => restore(kept));
  }

  document.addEventListener("input", ({ target }) => target.form === form() && setTimeout(keep));
  document.addEventListener("htmx:afterSettle", () => "unsaved" in form().dataset && keep());

  // A form that is sent with no network would give way to the browser's error page, so the server is tried first.
  document.addEventListener("submit", async (event) => {
    if (event.target !== form() || !SAVING.includes(event.submitter?.value)) return;
    if (isReachable) return keep(true);
    event.preventDefault();
    try {
      isReachable = (await fetch(form().dataset.health, { cache: "no-store", signal: AbortSignal.timeout(10000) })).ok;
    } catch {
      isReachable = false;
    }
    if (!isReachable) return showTrouble("offline");
    form().requestSubmit(event.submitter);
    isReachable = false;
  }, true);

  offerWhatWasKept();
})();

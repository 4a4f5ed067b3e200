// When the server does not answer, or the login has lapsed, an old result must not pass for the new one.
const markStale = (stale) => (event) => event.target.closest("form")?.classList.toggle("stale", stale);

document.addEventListener("htmx:responseError", markStale(true));
document.addEventListener("htmx:sendError", markStale(true));
document.addEventListener("htmx:beforeSwap", (event) => event.detail.isError || markStale(false)(event));

"""Who may use each route. A new route needs a line here: its name, its audience, and what its address points at.

An argument such as `pk="draft"` names a thing in `office.py`; any other value is taken as it is.
"""

STRANGER, OWNER, COLLEAGUE, SENIOR, METHODOLOGIST, ADMIN = PEOPLE = (
    "stranger",
    "owner",  # the underwriter whose quotes and job these are
    "colleague",  # another underwriter
    "senior",
    "methodologist",
    "admin",
)

ANYBODY = set(PEOPLE)
USERS = ANYBODY - {STRANGER}
QUOTERS = USERS - {METHODOLOGIST}
OVERSEERS = {SENIOR, ADMIN}
OWNER_AND_OVERSEERS = {OWNER, *OVERSEERS}
EDITORS = {METHODOLOGIST, ADMIN}


def route(name, audience, query="", /, methods=None, **arguments):
    """`methods` narrows the line to those that read its query."""
    return name, audience, query, methods, arguments


ROUTES = [
    route("home", USERS),
    route("set_language", ANYBODY),
    route("accounts:login", ANYBODY),
    route("accounts:logout", ANYBODY),
    route("accounts:password_change", USERS),
    route("accounts:tokens", USERS),
    # The register
    route("register:list", QUOTERS),
    route("register:list", QUOTERS, "search={number}&author=owner"),
    route("register:totals", QUOTERS),
    route("register:export", QUOTERS),
    route("register:export", QUOTERS, "search={number}"),
    route("register:policyholders", QUOTERS, "q={number}"),
    route("register:compare", OWNER_AND_OVERSEERS, "quote={draft}&quote={issued}"),
    # Quotes
    route("quotes:new", QUOTERS, code="apiary"),
    route("quotes:new", OWNER_AND_OVERSEERS, "copy={issued}", code="apiary", methods=["GET"]),
    route("quotes:new", OWNER_AND_OVERSEERS, "renew={issued}", code="apiary"),
    route("quotes:trial", USERS, pk="published"),
    route("quotes:trial", EDITORS, pk="version"),
    route("quotes:trial", EDITORS | {SENIOR}, pk="submitted"),
    route("review", EDITORS, pk="version"),
    route("review", EDITORS | {SENIOR}, pk="submitted", methods=["GET"]),
    route("review", EDITORS, pk="submitted", methods=["POST"]),  # with no step named, it submits
    route("impact:start", EDITORS | {SENIOR}, pk="submitted"),
    route("methodology:pdf", EDITORS | {SENIOR}, "edition=review", pk="submitted"),
    route("quotes:choices", USERS, pk="published", code="winter"),
    route("quotes:choices", EDITORS, pk="version", code="winter"),
    route("quotes:list_file", OWNER_AND_OVERSEERS, pk="issued"),
    route("quotes:referrals", OVERSEERS),
    route("quotes:detail", OWNER_AND_OVERSEERS, pk="issued"),
    route("quotes:edit", OWNER_AND_OVERSEERS, pk="draft"),
    route("quotes:issue", OWNER_AND_OVERSEERS, pk="draft"),
    route("quotes:offer", OWNER_AND_OVERSEERS, pk="draft"),
    route("quotes:offer_variants", QUOTERS),
    route("quotes:lose", OWNER_AND_OVERSEERS, pk="offered"),
    route("quotes:offer_pdf", OWNER_AND_OVERSEERS, pk="offered"),
    route("quotes:offer_docx", OWNER_AND_OVERSEERS, "with={draft}", pk="offered"),
    route("quotes:policy_number", OWNER_AND_OVERSEERS, pk="issued"),
    route("quotes:comment", OWNER_AND_OVERSEERS, pk="referred"),
    route("quotes:attachment", OWNER_AND_OVERSEERS, pk="draft", file="file"),
    route("quotes:detach", {OWNER}, pk="draft", file="file"),
    route("quotes:discard", {OWNER}, pk="unfinished"),
    route("quotes:decide", OVERSEERS, pk="referred"),
    route("quotes:withdraw", OWNER_AND_OVERSEERS, pk="referred"),
    route("quotes:delete", OWNER_AND_OVERSEERS, pk="draft"),
    route("quotes:justification", OWNER_AND_OVERSEERS, pk="issued"),
    route("endorsements:new", OWNER_AND_OVERSEERS, pk="issued", kind="risk_increase"),
    route("endorsements:detail", OWNER_AND_OVERSEERS, pk="issued", number=1),
    route("endorsements:pdf", OWNER_AND_OVERSEERS, pk="issued", number=1),
    route("endorsements:calculation", OWNER_AND_OVERSEERS, pk="issued", number=1),
    route("endorsements:amend", OWNER_AND_OVERSEERS, pk="amendable"),
    route("endorsements:list_on_day", OWNER_AND_OVERSEERS, pk="issued"),
    route("endorsements:lines", OWNER_AND_OVERSEERS, pk="issued"),
    route("endorsements:void", OWNER_AND_OVERSEERS, pk="issued"),
    # Files and analysis
    route("portfolio:jobs", USERS),
    route("portfolio:template", USERS, "product=apiary"),
    route("portfolio:job", OWNER_AND_OVERSEERS, pk="job"),
    route("portfolio:progress", OWNER_AND_OVERSEERS, pk="job"),
    route("portfolio:run", {OWNER}, pk="job"),
    route("portfolio:columns", {OWNER}, pk="job"),
    route("portfolio:cancel", OWNER_AND_OVERSEERS, pk="job"),
    route("portfolio:delete", {OWNER}, pk="job"),
    route("portfolio:upload", OWNER_AND_OVERSEERS, pk="job", name="upload"),
    route("portfolio:result", OWNER_AND_OVERSEERS, pk="job", name="result"),
    route("impact:start", EDITORS, pk="version"),
    route("impact:template", EDITORS, pk="version"),
    route("experience:start", EDITORS, pk="version"),
    route("experience:template", EDITORS, pk="version"),
    route("base_rates:trend", USERS),
    route("usage:start", EDITORS | {SENIOR}, pk="published"),
    route("usage:start", EDITORS, pk="version"),
    route("experience:columns", {METHODOLOGIST}, pk="study"),
    route("experience:relativities", EDITORS, pk="study"),
    route("experience:fill", EDITORS, pk="study"),
    route("experience:segments", EDITORS, pk="study"),
    # Tariffs
    route("methodology:tariff", USERS, pk="published"),
    route("methodology:tariff", EDITORS, pk="version"),
    route("methodology:pdf", USERS, pk="published"),
    route("methodology:pdf", EDITORS, pk="version"),
    route("methodology:docx", USERS, pk="published"),
    route("methodology:docx", EDITORS, pk="version"),
    route("base_rates:calculator", USERS),
    route("base_rates:preview", EDITORS, pk="version"),
    route("base_rates:estimate", EDITORS, pk="peril"),
    route("base_rates:bounds", EDITORS, pk="range"),
    # The API
    route("api:products", USERS),
    route("api:product", USERS, code="apiary"),
    route("api:methodology", USERS, code="apiary"),
    route("api:listed-objects", USERS, code="apiary"),
    route("api:calculations", USERS),
    route("api:solve", USERS),
    route("api:base_rates", USERS),
    route("api:schema", USERS),
    route("api:docs", USERS),
    route("api:quotes", QUOTERS),
    route("api:quotes", QUOTERS, "search={number}"),
    route("api:quote", OWNER_AND_OVERSEERS, pk="draft"),
    route("api:justification", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:timeline", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:issue", OWNER_AND_OVERSEERS, pk="draft"),
    route("api:approve", OVERSEERS, pk="referred"),
    route("api:decline", OVERSEERS, pk="referred"),
    route("api:withdraw", OWNER_AND_OVERSEERS, pk="referred"),
    route("api:offer", OWNER_AND_OVERSEERS, pk="draft"),
    route("api:lose", OWNER_AND_OVERSEERS, pk="offered"),
    route("api:offer-pdf", OWNER_AND_OVERSEERS, pk="offered"),
    route("api:offer-docx", OWNER_AND_OVERSEERS, pk="offered"),
    route("api:policy-number", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:comments", OWNER_AND_OVERSEERS, pk="referred"),
    route("api:attachments", OWNER_AND_OVERSEERS, pk="draft"),
    route("api:attachment", OWNER_AND_OVERSEERS, pk="draft", file="file", methods=["GET"]),
    route("api:attachment", {OWNER}, pk="draft", file="file", methods=["DELETE"]),
    route("api:objects", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:endorsement-calculation", OWNER_AND_OVERSEERS, pk="issued", number=1),
    route("api:copy", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:renew", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:endorsements", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:endorsement-preview", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:endorsement", OWNER_AND_OVERSEERS, pk="issued", number=1),
    route("api:endorsement-pdf", OWNER_AND_OVERSEERS, pk="issued", number=1),
    route("api:terminate", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:termination-preview", OWNER_AND_OVERSEERS, pk="issued"),
    route("api:void", OWNER_AND_OVERSEERS, pk="issued"),
]

# Admin's routes are made for each model, and go by the first pattern that their name fits.
ADMIN_ROUTES = {
    "admin:tariffs_*": EDITORS,
    "admin:accounts_*": {ADMIN},
    "admin:auth_user_password_change": {ADMIN},
    "admin:quotes_authoritylimit_*": {ADMIN},
    "admin:quotes_exchangerate_*": {ADMIN},
    "admin:index": EDITORS,
    "admin:app_list": EDITORS,
    "admin:jsi18n": EDITORS,
    "admin:login": EDITORS,
    "admin:logout": EDITORS,
    "admin:password_change_done": EDITORS,
    "admin:autocomplete": EDITORS,
    "admin:view_on_site": EDITORS,
}

# These show nothing: they only lead to one of the routes above, or answer that there is none.
SIGNPOSTS = ["admin/login/", "admin/password_change/", "admin/*/<path:object_id>/", "admin/(?P<url>*", "api/v1/"]

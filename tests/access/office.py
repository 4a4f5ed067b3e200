"""One of everything that an address can point at, and a logged-in client for each kind of person."""

from datetime import date
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from tariffs.models import Insurer
from tariffs.product_files import import_version
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.publishing import publish_version
from tariffs.versions.reviewing import submit_version
from tests.access.routes import ADMIN, COLLEAGUE, METHODOLOGIST, OWNER, SENIOR, STRANGER
from tests.conftest import client_for
from tests.endorsements.contracts import endorse
from tests.portfolio.experience.conftest import study
from tests.portfolio.working import work
from tests.quotes.making import discounted, draft
from underwriting.accounts.models import User
from underwriting.portfolio.models import Job
from underwriting.quotes.conversation import attach_file
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import AuthorityLimit, ExchangeRate
from underwriting.quotes.offering import offer_quote

SECRET = "Тайнопольский"  # in the owner's quotes and files, and nowhere else
_ROLES = {OWNER: "underwriter", COLLEAGUE: "underwriter", SENIOR: SENIOR, METHODOLOGIST: METHODOLOGIST, ADMIN: ADMIN}
_ENDORSEMENTS = """
endorsements: {allows_risk_increase: yes, risk_increase_range: 1.1..2, allows_termination: yes, amendments: days}
"""


def furnish(make_user):
    """The clients by person, and the things by name."""
    users = {person: make_user(role, person) for person, role in _ROLES.items()}
    clients = {STRANGER: Client(), **{person: client_for(user) for person, user in users.items()}}
    things = _tariffs()
    things |= _quotes(users[OWNER]) | _jobs(clients, things["version"]) | {"user": users[COLLEAGUE]}
    draft(users[COLLEAGUE])  # so that the colleague's own lists are not empty
    return clients, {name: getattr(thing, "pk", thing) for name, thing in things.items()}


def _tariffs():
    text = (Path(__file__).parents[1] / "apiary.yaml").read_text() + _ENDORSEMENTS
    published = publish_version(import_version(text), None, date(2020, 1, 1), acknowledged=True)
    version = copy_to_draft(published)
    submitted = copy_to_draft(published)
    submit_version(submitted, User.objects.get(role="methodologist"), "A new year")
    return {
        "submitted": submitted,
        "published": published,
        "version": version,
        "product": version.product,
        "risk": version.risks.first(),
        "peril": version.risks.first().perils.first(),
        "input": version.inputs.first(),
        "range": version.factors.get(kind="range"),
        "factor": version.factors.get(kind="table"),
        "insurer": Insurer.current(),
    }


def _quotes(owner):
    limit = AuthorityLimit.objects.create(user=owner, discount=10)
    issued = issue_quote(draft(owner, policyholder=SECRET), owner)
    endorse(issued, owner, {"kind": "risk_increase", "effective": "2090-07-01", "coefficient": "1.2"})
    draft_with_file = draft(owner, policyholder=SECRET)
    unfinished = owner.unfinished_forms.create(
        key="k", product=issued.version.product, policyholder=SECRET, address="/"
    )
    return {
        "file": attach_file(draft_with_file, owner, SimpleUploadedFile(f"{SECRET}.txt", SECRET.encode())),
        "unfinished": unfinished,
        "offered": offer_quote(draft(owner, policyholder=SECRET), owner),
        "amendable": issue_quote(draft(owner, policyholder=SECRET), owner),
        "authoritylimit": limit,
        "exchangerate": ExchangeRate.objects.create(currency="USD", day="2027-01-01", rate=90),
        "issued": issued,
        "number": issued.number,
        "draft": draft_with_file,
        "referred": issue_quote(draft(owner, policyholder=SECRET, **discounted("0.5")), owner),
    }


def _jobs(clients, version):
    rows = f"name,start,end,risk,sum_insured\n{SECRET},2090-01-01,2090-12-31,frost,1000\n"
    clients[OWNER].post(
        "/portfolio/", {"product": "apiary", "file": SimpleUploadedFile(f"{SECRET}.csv", rows.encode())}
    )
    job = Job.objects.get()
    work()
    clients[OWNER].post(f"/portfolio/{job.pk}/run/")
    work()
    contracts = "Договор;Дата начала действия;Дата окончания действия;Страховая сумма;Риск\n1;1.1.23;31.12.23;900;frost"
    claims = "Номер убытка;Договор;Дата страхового случая;Сумма выплаты\n1;1;1.3.23;100"
    return {
        "job": job,
        "upload": job.files.filter(is_result=False).first().name,
        "result": job.files.filter(is_result=True).first().name,
        "study": study(clients[METHODOLOGIST], version, contracts.encode(), claims.encode()),
    }

"""Actual against expected, and relativities. `cases/portfolio.json` was computed apart from the product."""

import io
import json
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from openpyxl import load_workbook

from tariffs.models import Version
from tariffs.versions.checks import pricing_errors
from tariffs.versions.drafts import copy_to_draft
from tests.admin.tab import Tab
from tests.conftest import cases, client_for
from tests.methodology.test_document import in_word, word_text
from tests.portfolio.working import work
from underwriting.portfolio.models import Job

PORTFOLIO = Path(__file__).parents[1] / "cases" / "portfolio.csv"
HEADER = "risk,exposure,claims,payout,sum_insured,premium,zone"


@pytest.fixture
def study(auditors, tmp_path):
    def study(files, *options):
        paths = [tmp_path / f"{number}.csv" for number in range(len(files))]
        for path, lines in zip(paths, files, strict=True):
            path.write_text("\n".join(lines))
        out = io.StringIO()
        call_command("study", "auditor-liability", *map(str, paths), "--json", "--language=en", *options, stdout=out)
        return json.loads(out.getvalue())

    return study


def test_the_shared_portfolio(study):
    answer, right = (
        study([PORTFOLIO.read_text().splitlines()], "--by=region", "--by=practice", "--by=size"),
        cases("portfolio"),
    )
    for name, figure in right["risks"]["harm"].items():
        assert Decimal(answer["risks"]["harm"][name]) == Decimal(figure), name
    for column, levels in right["relativities"].items():
        assert {level: Decimal(k) for level, k in answer["relativities"][column].items()} == {
            level: Decimal(k) for level, k in levels.items()
        }
    assert answer["risks"]["harm"]["expected_claims"] == "27.768544"  # 0.000928 × 29 923
    assert answer["risks"]["defence"]["loss_ratio"] is None


def test_a_premium_is_earned_over_the_agreed_days_and_both_dates_of_termination_keep_their_meaning(study):
    contracts = [
        "contract;start;end;risk;sum_insured;premium;Дата расторжения;First day without cover;zone",
        "1;01.07.2025;30.06.2026;harm;1000000;3650;;;a",
        "2;01.01.2025;31.12.2025;harm;1000000;36500;10.01.2025;;b",
        "3;01.01.2025;31.12.2025;harm;1000000;365000;;10.01.2025;b",
        "4;01.01.2025;31.12.2025;harm;1000000;see the annex;;;b",
    ]
    claims = ["contract;event_date;payout", "1;01.02.2026;905", "4;01.02.2025;777"]
    answer = study([contracts, claims], "--by=zone")
    years = answer["risks"]["harm"]["years"]
    assert (years["2025"]["earned_premium"], years["2025"]["loss_ratio"]) == ("11840", "0")  # 1 840 + 1 000 + 9 000
    assert (years["2026"]["earned_premium"], years["2026"]["loss_ratio"]) == ("1810", "0.5")
    assert answer["relativities"]["zone"] == {"a": "1.225366", "b": "1"}  # 905 / 365 against 777 / 384
    assert any("no readable premium" in note for note in answer["notes"])


@pytest.mark.parametrize(
    ("payout", "verdict"),
    [
        (30, "The tariff sufficed. "),
        (400, "used the risk loading"),
        (500, "the net premium"),
        (1001, "the whole premium"),
    ],
)
def test_the_verdict(study, payout, verdict):
    """The load is 55, and To / Tn is 0.089: so 4 % is expected, and 45 % can be paid."""
    assert verdict in study([[HEADER, f"harm,1000,1,{payout},100000,1000,a"]])["risks"]["harm"]["verdict"]


def test_what_the_data_cannot_give_is_null_with_its_reason(study):
    rows = [
        "harm,10,12,1e+05,a",
        "harm,10,12,100000,A",
        "harm,5,1,500.1250,b",
        "harm,5,0,0,c",
        "harm,1,0,9,a",
        "harm,-1,0,0,a",
        "Total,30,25,200500,",
    ]
    answer = study([["risk,exposure,claims,payout,zone", *rows]], "--by", "Zone")
    assert answer["relativities"] == {"Zone": {"a": "1", "b": "0.010003", "c": None}}
    assert [answer["risks"]["harm"][name] for name in ("exposure", "earned_premium", "loss_ratio")] == [
        "30",
        None,
        None,
    ]
    for words in ("cannot be read: 2", "Row 6", "rates are in money", "“b”: few claims (1)", "“c”: no payouts"):
        assert any(words in note for note in answer["notes"]), words


def test_a_number_is_cut_into_typed_bands_or_those_of_the_tariff(study):
    rows = [
        f"{HEADER},franchise_size",
        "harm,2,1,10,100,1,24,0.5",
        "harm,1,1,10,100,1,25,1",
        "harm,1,1,30,100,1,n/a,1.5",
    ]
    assert study([rows], "--bands", "zone=25")["relativities"]["zone"] == {"(-∞, 25)": "1", "[25, ∞)": "2", "": "6"}
    assert study([rows], "--by=franchise_size")["relativities"]["franchise_size"] == {"(0, 1]": "1", "(1, 2]": "4.5"}
    assert study([rows], "--by=franchise_size", "--cap=10")["relativities"]["franchise_size"]["(1, 2]"] == "1.5"


@pytest.mark.parametrize(
    ("options", "why"),
    [
        (["--by=zone", "--by=sum_insured"], "cannot tell these columns apart: “zone”, “sum_insured”"),
        (["--by=exposure"], "More than 500 different values are in: “exposure”"),
        (["--by=region"], "no column “region”"),
        (["--bands=zone=1-5; 5-9"], "overlap"),
    ],
)
def test_columns_that_cannot_be_studied_are_refused_by_name(study, options, why):
    with pytest.raises(CommandError, match=why) as error:
        study([[HEADER, *(f"harm,{1 + n},1,10,{100 + n % 2},1,z{n % 2}" for n in range(501))]], *options)
    assert error.value.returncode == 2


def test_a_file_with_no_readable_row_is_refused_with_the_first_faults(study):
    with pytest.raises(CommandError, match=r"No row with any exposure could be read\. Row 2, column A"):
        study([[HEADER, "fire,1,0,0,100,1,a"]])


@pytest.fixture
def study_one_risk(auditors, study):
    """Study a flat file against a draft with one risk, whose rows then need no word."""
    copy_to_draft(Version.objects.get()).risks.exclude(code="harm").delete()
    return lambda *rows: study([["exposure,claims,payout,zone,year", *rows]])


@pytest.mark.parametrize(
    ("rows", "exposure", "claims", "is_skipped"),
    [
        (["1,1,100,a,", "2,2,50,b,", "3,3,150,,"], "3", 3, True),
        (["1,1,100,a,", "2,2,50,b,", "3,3,150,-,-"], "3", 3, True),
        (["0.33,1,100,a,", "0.33,0,0,a,", "0.33,0,0,a,", "1.00,1,100,,"], "0.99", 1, True),
        (["1,1,2,a,"] * 5000 + ["5000,5000,10000,,"], "5000", 5000, True),  # alone in its batch of rows
        (["1,1,100,a,", "2,2,50,b,", "3,3,150,c,"], "6", 6, False),
        (["1,1,100,,2025", "2,2,50,,2026", "3,3,150,,2027"], "6", 6, False),
        (["1,1,100,,", "2,2,50,,", "3,3,150,,", "1,0,0,,"], "7", 6, False),
        (["1,1,100,,", "2,2,50,,", "3,3,160,,"], "6", 6, False),
        (["1,1,100,,", "2,2,50,,", "4,3,150,,"], "7", 6, False),
        (["1,1,100,,", "2,2,50,,", "3,2,150,,"], "6", 5, False),
        (["1,1,100,,", "1,1,100,,"], "2", 2, False),
        (["1,0,0,,", "1,0,0,,", "2,0,0,,"], "4", 0, False),
    ],
)
def test_a_last_row_that_only_adds_up_the_others_is_skipped(study_one_risk, rows, exposure, claims, is_skipped):
    answer = study_one_risk(*rows)
    assert (answer["risks"]["harm"]["exposure"], answer["risks"]["harm"]["claims"]) == (exposure, claims)
    assert any(note.startswith(f"Skipped: row {len(rows) + 1} ") for note in answer["notes"]) == is_skipped


def test_the_page_names_the_total_that_was_skipped(auditors, methodologist):
    client, draft = client_for(methodologist), copy_to_draft(Version.objects.get())
    draft.risks.exclude(code="harm").delete()
    job, _ = upload_flat(client, draft, b"exposure,claims,payout\n1,1,100\n2,2,50\n3,3,150")
    assert "3 3 150" in client.get(job.get_absolute_url()).text


def upload_flat(client, version, content, **columns):
    file = SimpleUploadedFile("flat.csv", content)
    client.post(reverse("experience:start", args=[version.pk]), {"is_flat": "yes", "flat": file})
    work()
    job = Job.objects.latest("pk")
    Tab(client, reverse("experience:columns", args=[job.pk])).send(**columns)
    work()
    return job, Tab(client, reverse("experience:relativities", args=[job.pk]))


def test_tables_are_written_with_their_base_rate_and_derivation_and_written_again_in_place(auditors, methodologist):
    client, draft = client_for(methodologist), copy_to_draft(Version.objects.get())
    rows = ["Риск;Экспозиция;Число убытков;Выплата;Страховая сумма;=Зона;Возраст", "harm;300;20;600;100;=a;20"]
    rows += ["harm;100;20;400;100;-b;20", "harm;100;20;300;100;=a;30", "harm;10;0;0;100;c;30"]
    job, page = upload_flat(client, draft, "\n".join(rows).encode(), by_1="on", by_2="on", bands_2="25")
    address = f"{page.url}?decimals=2&loading=10"
    for _ in range(2):
        assert client.post(address, {"revision": Version.objects.get(pk=draft.pk).revision}).url == reverse(
            "impact:start", args=[draft.pk]
        )
    zone, age = draft.factors.order_by("-position")[:2][::-1]
    assert [[str(cell.value) for cell in row.cells.all()] for row in (*zone.rows.all(), *age.rows.all())] == [
        ["2.00"],
        ["1.00"],
        [],
        ["1.00"],
        ["1.50"],
    ]
    assert [risk.code for risk in age.risks.all()] == ["harm"]
    assert draft.risks.get(code="harm").approved_rate == Decimal("4.889")  # 2 % × 1.1 / 0.45
    assert (draft.factors.count(), pricing_errors(draft)) == (9, [])
    assert "under 25 400.00 40 1,000.00 1.00" in word_text(in_word(Version.objects.get(pk=draft.pk), "en"))
    assert ["25 or more", "110.00", "20", "1.5000", "1.0909", "1.50"] in Tab(client, page.url).rows()

    workbook = load_workbook(io.BytesIO(client.get(reverse("portfolio:result", args=[job.pk, "xlsx"])).getvalue()))
    assert ("=Зона", "-b", 100, 20, 400, 2) in [row[:6] for row in workbook["Relativities"].values]
    assert not any(cell.data_type == "f" for sheet in workbook for row in sheet for cell in row)


def test_a_table_that_is_replaced_stays_for_the_risks_that_were_not_studied(auditors, methodologist):
    client, draft = client_for(methodologist), copy_to_draft(Version.objects.get())
    old = draft.factors.create(code="by_kind", name_ru="Вид", kind="table", row_keys=["franchise_kind"], position=9)
    old.rows.create(headings=["conditional"]).cells.create(value="0.9")
    rows = [
        "risk,exposure,claims,payout,sum_insured,Вид франшизы",
        "harm,9,1,9,100,Условная",
        "harm,1,1,3,100,Безусловная",
    ]
    _, page = upload_flat(client, draft, "\n".join(rows).encode(), by_1="on")
    assert page.rows()[2][-1] == "0.9"
    client.post(page.url, {"revision": draft.revision})
    tables = draft.factors.filter(kind="table", column_key="")
    assert [[risk.code for risk in table.risks.all()] for table in tables] == [["contract", "defence"], ["harm"]]
    assert [(row.headings, str(row.cells.get().value)) for row in tables.last().rows.all()] == [
        (["unconditional"], "3.00"),
        (["conditional"], "1.00"),
    ]


def test_a_flat_file_fills_a_drafts_statistics(auditors, methodologist):
    client, draft = client_for(methodologist), copy_to_draft(Version.objects.get())
    job, _ = upload_flat(client, draft, PORTFOLIO.read_bytes())
    client.post(reverse("experience:fill", args=[job.pk]), {"risks": "harm", "revision": draft.revision})
    peril = draft.risks.get(code="harm").perils.get()
    assert (peril.claims, peril.exposure, peril.mean_payout, peril.payout_deviation) == (
        406,
        29923,
        Decimal("411449.45"),
        None,
    )
